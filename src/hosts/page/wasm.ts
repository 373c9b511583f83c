import type { TraceMap } from "@jridgewell/trace-mapping";
import { readSourceMap } from "../../rewrite/source-map.js";
import { noteUntraced } from "../../trace/runtime/gaps.js";
import { traceCompiledModules } from "../../trace/wasm/runtime/compilation.js";
import { readNow } from "./fetch.js";

function loadSourceMap(reference: string, file: string): TraceMap | undefined {
  try {
    const { href } = new URL(reference, file);
    const text = readNow(href);
    return text === undefined ? undefined : readSourceMap(text, href);
  } catch {
    return undefined;
  }
}

export function traceWasmInPage(): void {
  traceCompiledModules({ isTraced: () => true, fileOf: () => undefined, loadSourceMap, noteUntraced });
}
