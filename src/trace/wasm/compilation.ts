// Traces whatever a program compiles through the `WebAssembly` API.
import type { TraceMap } from "@jridgewell/trace-mapping";
import { framesOf } from "../../core/exceptions/stack.js";
import { OWN_MODULE } from "../../engine/load.js";
import { asPath } from "../../rewrite/file-names.js";
import { intercept } from "../runtime/intercept.js";
import { interceptNew, type Twin, twins, watchInstances } from "./instances.js";
import { sourceMapReference } from "./module.js";
import { copyOf, prepare } from "./prepare.js";
import type { Store } from "./stored.js";

/** What the platform can tell of a module. */
export interface Host {
  isTraced(file: string): boolean;
  /** The file that these very bytes were read from. */
  fileOf(bytes: Uint8Array): string | undefined;
  loadSourceMap(reference: string, file: string): TraceMap | undefined;
  noteUntraced(subject: string, reason: string): void;
  readonly store?: Store;
  beforeCompiling?(): void;
}

const EngineModule = globalThis.WebAssembly?.Module as new (
  bytes: Uint8Array,
  ...options: unknown[]
) => WebAssembly.Module;
/** It compiles a `.wasm` file that is imported. The rest of Node compiles only modules of its own. */
const NODE_IMPORTER = "node:internal/modules/esm/translators";
/** This folder, or a preload into which it was bundled. */
const OWN_FILE = /\/(trace\/wasm|dist\/esm\/hosts\/node)\/[\w-]+\.js$/;
const FILE_IN_FRAME = /(?:[(@]|at (?:async )?)((?:\w+:|\/)[^(]*?)(?:\?\S*)?:\d+:\d+\)?$/;

/** The first file on the stack that is not part of the tracer. */
function callerFile(): string | undefined {
  const files = (framesOf(new Error()) ?? "").split("\n").map((frame) => frame.match(FILE_IN_FRAME)?.[1]);
  const file = files.find((candidate) => candidate && !OWN_FILE.test(candidate));
  return file && asPath(file);
}

/** Tells apart the modules that one file loads from nowhere in particular. */
function fingerprint(bytes: Uint8Array): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, "0");
}

function createTwin(
  host: Host,
  module: WebAssembly.Module,
  original: Uint8Array<ArrayBuffer>,
  file: string | undefined,
  caller: string | undefined,
  options: unknown[],
): Twin | undefined {
  const name = file ?? `${caller ?? "a module"} (wasm ${fingerprint(original)})`;
  const reference = file && sourceMapReference(original);
  const { bytes, imports } = prepare(
    original,
    name,
    reference ? host.loadSourceMap(reference, file) : undefined,
    host,
  );
  if (Object.keys(imports).length === 0) return undefined;
  try {
    host.beforeCompiling?.();
    return { module: bytes === original ? module : new EngineModule(bytes, ...options), imports };
  } catch (error) {
    // A browser's main thread may refuse to compile a large module synchronously.
    host.noteUntraced(name, String(error));
    return undefined;
  }
}

export function traceCompiledModules(host: Host): void {
  /** Call while the user's frame is on the stack; the result adopts the module once it is compiled. */
  function adopter(
    options: unknown[],
  ): (
    module: WebAssembly.Module,
    bytes: Uint8Array<ArrayBuffer> | undefined,
    url?: string,
  ) => WebAssembly.Module {
    const caller = callerFile();
    return (module, bytes, url) => {
      twins.set(module, () => undefined);
      const isImported = caller === NODE_IMPORTER;
      if (!bytes || (caller && !isImported && (caller.startsWith("node:") || !host.isTraced(caller))))
        return module;
      const file = url ? asPath(url) : host.fileOf(bytes);
      if (isImported && !file) return module;
      if (file && !host.isTraced(file)) return module;
      twins.set(module, () => {
        const twin = createTwin(host, module, bytes, file, caller, options);
        twins.set(module, () => twin);
        return twin;
      });
      return module;
    };
  }

  watchInstances(() => {
    const caller = callerFile();
    if (caller && !caller.startsWith("node:") && host.isTraced(caller))
      host.noteUntraced(`a WebAssembly module in ${caller}`, "it was compiled in another thread or realm");
  });
  interceptNew("Module", (construct, [source, ...options]) => {
    const module = construct(source, ...options);
    if (!(OWN_MODULE in (source as object))) return adopter(options)(module, copyOf(source));
    twins.set(module, () => undefined);
    return module;
  });
  intercept(WebAssembly, "compile", async (compile, self, [source, ...options]) => {
    const compiling = compile.call(self, source, ...options) as Promise<WebAssembly.Module>;
    // An empty view may be detached, which is the engine's to report.
    const bytes = (source as ArrayBufferView | undefined)?.byteLength ? copyOf(source) : undefined;
    return adopter(options)(await compiling, bytes);
  });
  intercept(WebAssembly, "compileStreaming", async (compile, self, [source, ...options]) => {
    const adopt = adopter(options);
    const response = await source;
    const copy = response instanceof Response && !response.bodyUsed ? response.clone() : undefined;
    const module = (await compile.call(self, response, ...options)) as WebAssembly.Module;
    return adopt(module, copyOf(await copy?.arrayBuffer()), copy?.url);
  });
}
