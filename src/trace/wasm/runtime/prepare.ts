// Turns a module's bytes into traced bytes and the imports that they need, or says why it runs untraced.
import type { TraceMap } from "@jridgewell/trace-mapping";
import { threadWide } from "../../../core/thread-wide.js";
import { Unsupported } from "../binary/bytes.js";
import { NAMESPACE, readModule } from "../binary/module.js";
import { noteRewritten } from "../rewrite/offsets.js";
import { rewriteModule } from "../rewrite/rewrite.js";
import { rewriteThrough, type Store } from "../rewrite/stored.js";
import type { Interface } from "./boundary.js";
import { noteModule } from "./deferrals.js";
import { createTracer } from "./tracer.js";

export const MAX_BYTES = 128 * 2 ** 20;

export interface TracedWasm {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** To merge with the module's own imports. */
  readonly imports: WebAssembly.Imports;
  /** Why the module was left untraced, if it was. */
  readonly warning: string | undefined;
}

/** Keyed by the tracer's part of the imports, which is how an instance is known to be traced. */
export const interfaces: WeakMap<object, Interface> = threadWide("wasm interfaces", () => new WeakMap());

/** A copy, which later changes cannot reach. A Node `Buffer` may be a view into a larger pool. */
export function copyOf(source: unknown): Uint8Array<ArrayBuffer> | undefined {
  if (ArrayBuffer.isView(source))
    return new Uint8Array(source.buffer, source.byteOffset, source.byteLength).slice();
  const isBuffer = /^\[object (Shared)?ArrayBuffer\]$/.test(Object.prototype.toString.call(source));
  return isBuffer ? new Uint8Array(source as ArrayBuffer).slice() : undefined;
}

export function prepare(
  original: Uint8Array<ArrayBuffer>,
  name: string,
  map: TraceMap | undefined,
  host: { store?: Store; noteUntraced?(subject: string, reason: string): void } = {},
): TracedWasm {
  function untraced(reason?: string): TracedWasm {
    if (reason) host.noteUntraced?.(name, reason);
    return { bytes: original, imports: {}, warning: reason && `${name} runs untraced: ${reason}` };
  }
  if (original.length > MAX_BYTES) return untraced("it is over 128 MiB");
  // Compiling a malformed module will give the engine's own error.
  if (!WebAssembly.validate(original)) return untraced();
  try {
    const info = readModule(original);
    if (info.isTraced) return untraced();
    const { bytes, sites } = host.store
      ? rewriteThrough(host.store, original, info)
      : rewriteModule(original, info);
    if (bytes !== original && !WebAssembly.validate(bytes))
      return untraced("this engine refuses it once rewritten, as for a function that grows too large");
    if (sites.length > 0) noteRewritten(info, bytes, sites);
    const tracer = sites.length > 0 ? createTracer(name, info, sites, map) : {};
    noteModule(name, info, map);
    interfaces.set(tracer, { name, info });
    return { bytes, imports: { [NAMESPACE]: tracer }, warning: undefined };
  } catch (error) {
    if (error instanceof Unsupported) return untraced(error.message);
    throw error;
  }
}
