// Traces the WebAssembly that a page compiles.
import type { TraceMap } from "@jridgewell/trace-mapping";
import { readSourceMap } from "../../rewrite/source-map.js";
import { noteUntraced } from "../../trace/runtime/gaps.js";
import { intercept } from "../../trace/runtime/intercept.js";
import { Reader } from "../../trace/wasm/binary/bytes.js";
import { traceCompiledModules } from "../../trace/wasm/runtime/compilation.js";
import { readSoon } from "./fetch.js";

/** By the map's reference and the module's URL. */
const maps = new Map<string, TraceMap>();

async function readMapOf(module: WebAssembly.Module, url: string): Promise<void> {
  try {
    const [section] = WebAssembly.Module.customSections(module, "sourceMappingURL");
    if (!section) return;
    const reference = new Reader(new Uint8Array(section)).name();
    const { href } = new URL(reference, url);
    const text = await readSoon(href, "no-cache");
    if (text !== undefined) maps.set(`${reference} ${url}`, readSourceMap(text, href));
  } catch {
    // Its births are then placed by function and offset.
  }
}

export function traceWasmInPage(): void {
  // A map decides which site a birth belongs to, so it cannot wait for a finding. Only a streamed module has a URL.
  intercept(WebAssembly, "compileStreaming", async (compile, self, [source, ...options]) => {
    const response = await source;
    const module = (await compile.call(self, response, ...options)) as WebAssembly.Module;
    await readMapOf(module, (response as Response).url);
    return module;
  });
  traceCompiledModules({
    isTraced: () => true,
    fileOf: () => undefined,
    loadSourceMap: (reference, file) => maps.get(`${reference} ${file}`),
    noteUntraced,
  });
}
