// Tells the report which of the page's scripts ran untraced, wholly or in part.
import { noteUntraced } from "../../trace/runtime/gaps.js";
import { isOwnOrigin, readSoon } from "./fetch.js";
import { CLASSIC_TYPE, IN_ATTRIBUTE, isComputingHandler } from "./script-kinds.js";

const FROM_THE_BUNDLER = /__snan|webpackChunk|webpackHotUpdate|TURBOPACK|^\(?self\.__next_/;
const CLASSIC = "a classic script does not pass through the bundler";
const EARLY = "in part, since it started before the tracer did";

/** Those that were in the page before the runtime. */
const early = new WeakSet<object>(Array.from(globalThis.document?.scripts ?? []));
const ownScript = globalThis.document?.currentScript;

async function check(script: HTMLScriptElement, isBundled: boolean): Promise<void> {
  const { src, type, noModule, text } = script;
  const isClassic = CLASSIC_TYPE.test(type.trim());
  if (isClassic ? noModule : type !== "module") return;
  if (src && !isOwnOrigin(src)) {
    if (/^https?:/.test(src)) noteUntraced(src, "it comes from another origin");
    return;
  }
  if (!isBundled && (!isClassic || script === ownScript)) return;
  const code = src ? await readSoon(src) : text;
  if (!isClassic || (code === undefined && isBundled) || !(src || text.trim())) return;
  const name = src ? new URL(src).pathname : "an inline script";
  if (!FROM_THE_BUNDLER.test(code ?? "")) noteUntraced(name, CLASSIC);
  else if (!isBundled && early.has(script)) noteUntraced(name, EARLY);
}

const checked = new WeakSet<object>();

/** `isBundled` is false under Vite, whose own scripts are all modules. */
export function noteOtherScripts(isBundled: boolean): void {
  for (const script of Array.from(globalThis.document?.scripts ?? [])) {
    if (!checked.has(script)) void check(script, isBundled);
    checked.add(script);
  }
}

export function noteHandlers(): void {
  for (const element of Array.from(globalThis.document?.querySelectorAll("*") ?? []))
    for (const { name, value } of Array.from(element.attributes))
      if (isComputingHandler(name, value)) noteUntraced(`an ${name} handler`, IN_ATTRIBUTE);
}
