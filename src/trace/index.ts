import "./runtime/install.js";
import { noteProxies } from "./runtime/proxies.js";
import { observePage } from "./runtime/sinks/index.js";

observePage();
noteProxies();

export { type TracedSource, traceSource } from "./js/trace-source.js";
export type { Origin, Origins } from "./runtime/ranking.js";
export { origins } from "./runtime/snapshot.js";
export type { TracedWasm } from "./wasm/prepare.js";
export { type TraceWasmOptions, traceWasm } from "./wasm/trace-wasm.js";
