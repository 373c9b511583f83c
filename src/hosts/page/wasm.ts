import type { TraceMap } from "@jridgewell/trace-mapping";
import { readSourceMap } from "../../rewrite/source-map.js";
import { traceCompiledModules } from "../../trace/wasm/compilation.js";

/** Synchronous, since instantiation may be. It asks the dev server only. */
function loadSourceMap(reference: string, file: string): TraceMap | undefined {
  try {
    const url = new URL(reference, file);
    if (url.origin !== location.origin) return undefined;
    const request = new XMLHttpRequest();
    request.open("GET", url, false);
    request.send();
    return readSourceMap(request.responseText, url.href);
  } catch {
    return undefined;
  }
}

export function traceWasmInPage(): void {
  const noteUntraced = (subject: string, reason: string): void =>
    console.warn("snan: %s", `${subject} runs untraced: ${reason}`);
  traceCompiledModules({ isTraced: () => true, fileOf: () => undefined, loadSourceMap, noteUntraced });
}
