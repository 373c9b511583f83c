// The entry point `snan/trace`. Importing it lets rewritten code trace its NaNs in this thread.
import { obstacle } from "./runtime/install.js";
import { observePage } from "./runtime/interceptors/page/index.js";
import { noteProxies } from "./runtime/interceptors/proxies.js";

if (obstacle) console.warn(`Code runs untraced, since ${obstacle}`);
observePage();
noteProxies();

export { type TracedSource, traceSource } from "./js/trace-source.js";
export type { Origin, Origins } from "./report/json.js";
export { origins } from "./runtime/sites/snapshot.js";
export type { TracedWasm } from "./wasm/runtime/prepare.js";
export { type TraceWasmOptions, traceWasm } from "./wasm/trace-wasm.js";
