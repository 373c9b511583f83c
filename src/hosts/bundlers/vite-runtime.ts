// The runtime as Vite's dev server serves it: one text that runs as a classic script or as a module, once in a page.
import { readFileSync } from "node:fs";
import { decode, encode } from "@jridgewell/sourcemap-codec";
import { inlineMapComment } from "../../rewrite/compose.js";
import type { Options } from "./options.js";
import { type Output, pageSettings } from "./tracer.js";

export const RUNTIME_PATH = "/@snan/snan/dist/page.js";
/** Only a module can reach the server's socket. */
export const SOCKET_PATH = "/@snan/snan/dist/socket.js";
export const SOCKET_MODULE = "export const hot = import.meta.hot;";
export const REPORT_EVENT = "snan:report";

/** Says that none of the runtime is the user's code. */
const EMPTY_MAP = inlineMapComment(JSON.stringify({ version: 3, sources: [], names: [], mappings: "" }));

export function runtimeScript(
  options: Options,
  root: string,
  base: string,
  secret: string | undefined,
): string {
  // A worklet has no timers. The socket waits for the parser, since an import map must come before any import.
  return `(() => {
"use strict";
const started = Symbol.for("snan.started");
if (globalThis[started] || typeof setTimeout !== "function") return;
Object.defineProperty(globalThis, started, { value: true });
${readFileSync(new URL("../page/start-classic.js", import.meta.url), "utf8")}
const socket = new Promise((resolve) => {
  if (globalThis.document?.readyState === "loading") document.addEventListener("readystatechange", resolve);
  else resolve();
}).then(() => import("${SOCKET_PATH}")).then(({ hot }) => hot, () => undefined);
const send = (records) => void socket.then((hot) => hot?.send("${REPORT_EVENT}", records));
const beforeUpdate = snanPage.startInPage(${JSON.stringify(pageSettings(options, { root, base, secret }))}, send);
socket.then((hot) => hot?.on("vite:beforeUpdate", ({ updates }) => {
  if (updates.some(({ type, acceptedPath }) => type === "js-update" && !/\\.(s?css|less)\\b/.test(acceptedPath)))
    beforeUpdate();
}));
})();${EMPTY_MAP}`;
}

/** A plain `.js` file may be loaded as a classic script, which an `import` would break. */
export function isSurelyModule(id: string, code: string): boolean {
  return (
    !/\.c?js$/.test(id) ||
    id.includes("?") ||
    /(?:^|[;}])[ \t]*(?:import\s*["'{*]|import\s+[\w$]+\s*(?:,|from\b)|export\s*[{*]|export\s+(?:default|const|let|var|function|class|async)\b)/m.test(
      code,
    )
  );
}

/** By its final address, which Vite leaves as it is, so that the map's columns stay true. */
export const runtimeImport = (base: string): string =>
  `import ${JSON.stringify(base + RUNTIME_PATH.slice(1))};`;

/** Puts code at the start of the first line, so that no line moves. */
export function withPrefix(prefix: string, code: string): string {
  return prefix + code.replace(/^#!/, "//");
}

export function mapAfterPrefix(prefix: string, map: Output["map"]): Output["map"] {
  if (!prefix || map === undefined) return map;
  const parsed = JSON.parse(map);
  // Columns are relative, so only the first segment changes.
  const mappings = parsed.mappings.replace(/^[^,;]+/, (first: string) => {
    const lines = decode(first);
    lines[0][0][0] += prefix.length;
    return encode(lines);
  });
  return JSON.stringify({ ...parsed, mappings });
}
