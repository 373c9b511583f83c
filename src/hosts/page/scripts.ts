// Owns up to the page's scripts that did not come through the bundler.
import { noteUntraced } from "../../trace/runtime/gaps.js";
import { isOwnOrigin, readSoon } from "./fetch.js";

const CLASSIC_TYPE = /^$|(java|ecma)script$/i;
const FROM_THE_BUNDLER = /__snan|webpackChunk|webpackHotUpdate/;
const CLASSIC = "a classic script does not pass through the bundler";

async function check(script: HTMLScriptElement, isBundled: boolean): Promise<void> {
  const { src, type, noModule, text } = script;
  const isClassic = CLASSIC_TYPE.test(type.trim());
  if (isClassic ? noModule : type !== "module") return;
  if (src && !isOwnOrigin(src)) {
    if (/^https?:/.test(src)) noteUntraced(src, "it comes from another origin");
    return;
  }
  const code = src && isBundled ? await readSoon(src) : text;
  if (!isClassic || code === undefined || (isBundled && FROM_THE_BUNDLER.test(code))) return;
  if (src || code.trim()) noteUntraced(src ? new URL(src).pathname : "an inline script", CLASSIC);
}

const checked = new WeakSet<object>();

/** `isBundled` is false under Vite, whose own scripts are all modules. */
export function noteOtherScripts(isBundled: boolean): void {
  for (const script of Array.from(globalThis.document?.scripts ?? [])) {
    if (!checked.has(script)) void check(script, isBundled);
    checked.add(script);
  }
}
