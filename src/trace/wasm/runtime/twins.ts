// Makes each module's twin, the rewritten copy that runs in its place, when it is first instantiated.

import { sourceMapReference } from "../binary/module.js";
import { callerFile, type Host } from "./host.js";
import type { Twin, Twins } from "./instances.js";
import { type Passport, passportOf } from "./passport.js";
import { prepare, type TracedWasm } from "./prepare.js";

type Compiler = (bytes: Uint8Array<ArrayBuffer>, ...options: unknown[]) => Promise<WebAssembly.Module>;

// Taken before they are wrapped.
const EngineModule = globalThis.WebAssembly?.Module as new (
  bytes: Uint8Array,
  ...options: unknown[]
) => WebAssembly.Module;
const engineCompile = globalThis.WebAssembly?.compile as Compiler;

/** What is known of a module that was compiled in this thread. */
interface Compiled {
  readonly options: readonly unknown[];
  /** Held here where the engine would not take it in the module. */
  readonly passport?: Passport;
}

export class TwinMaker implements Twins {
  readonly #twins = new WeakMap<WebAssembly.Module, Twin | undefined>();
  readonly #compiled = new WeakMap<WebAssembly.Module, Compiled>();

  constructor(private readonly host: Host) {}

  adopt(module: WebAssembly.Module, compiled: Compiled): WebAssembly.Module {
    this.#compiled.set(module, compiled);
    return module;
  }

  ignore(module: WebAssembly.Module): WebAssembly.Module {
    this.#twins.set(module, undefined);
    return module;
  }

  #noteStranger(): void {
    const caller = callerFile();
    if (caller && !caller.startsWith("node:") && this.host.isTraced(caller))
      this.host.noteUntraced(
        `a WebAssembly module in ${caller}`,
        "it was compiled where its bytes were not seen",
      );
  }

  /** Returns what is left to compile, if anything is. */
  #rewrite(
    module: WebAssembly.Module,
  ): (TracedWasm & { name: string; options: readonly unknown[] }) | undefined {
    if (this.#twins.has(module)) return undefined;
    const compiled = this.#compiled.get(module);
    const passport = compiled?.passport ?? passportOf(module);
    this.#twins.set(module, undefined);
    if (!passport) {
      this.#noteStranger();
      return undefined;
    }
    const { bytes, name, isFile } = passport;
    const reference = isFile ? sourceMapReference(bytes) : undefined;
    const traced = prepare(
      bytes,
      name,
      reference ? this.host.loadSourceMap(reference, name) : undefined,
      this.host,
    );
    if (Object.keys(traced.imports).length === 0) return undefined;
    if (traced.bytes === bytes) this.#twins.set(module, { module, imports: traced.imports });
    else this.host.beforeCompiling?.();
    return traced.bytes === bytes ? undefined : { ...traced, name, options: compiled?.options ?? [] };
  }

  now(module: WebAssembly.Module): Twin | undefined {
    const traced = this.#rewrite(module);
    try {
      if (traced)
        this.#twins.set(module, {
          module: new EngineModule(traced.bytes, ...traced.options),
          imports: traced.imports,
        });
    } catch (error) {
      // A browser's main thread refuses to compile a large module synchronously.
      this.host.noteUntraced(traced?.name as string, String(error));
    }
    return this.#twins.get(module);
  }

  async soon(module: WebAssembly.Module): Promise<void> {
    const traced = this.#rewrite(module);
    try {
      if (traced)
        this.#twins.set(module, {
          module: await engineCompile(traced.bytes, ...traced.options),
          imports: traced.imports,
        });
    } catch (error) {
      this.host.noteUntraced(traced?.name as string, String(error));
    }
  }
}
