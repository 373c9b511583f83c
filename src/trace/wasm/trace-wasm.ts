// Provides `traceWasm`, with which a program rewrites a WebAssembly module for tracing by itself.
import { describe } from "../../core/engine/describe.js";
import { readSourceMap, type SourceMapInput } from "../../rewrite/source-map.js";
import { watchInstances } from "./runtime/instances.js";
import { copyOf, prepare, type TracedWasm } from "./runtime/prepare.js";

export interface TraceWasmOptions {
  /** What reports call the module, and what a source map's relative paths start from. */
  readonly name?: string;
  readonly sourceMap?: SourceMapInput;
}

/** Rewrites a module so that each NaN is tagged with the instruction that made it. */
export function traceWasm(
  bytes: ArrayBufferLike | ArrayBufferView,
  options: TraceWasmOptions = {},
): TracedWasm {
  const { name = "module.wasm", sourceMap } = options;
  const original = copyOf(bytes);
  if (!original) throw new TypeError(`traceWasm needs a module's bytes, not ${describe(bytes)}`);
  if (typeof name !== "string")
    throw new TypeError(`traceWasm: the name must be a string, not ${describe(name)}`);
  watchInstances();
  return prepare(original, name, sourceMap ? readSourceMap(sourceMap, name) : undefined);
}
