// Compiles and starts snan's own WebAssembly modules, and explains why when it cannot.
import { threadWide } from "../thread-wide.js";

/** Marks the bytes of snan's own modules, which the tracer leaves alone. */
export const OWN_MODULE: unique symbol = Symbol.for("snan.own");

/** Shared, since a bundle may hold a second copy of the runtime. */
const precompiled = /* @__PURE__ */ threadWide("modules", () => new Map<string, WebAssembly.Module>());

/** Hands over a module on a platform that refuses to compile from bytes. */
export function provideModule(name: string, module: WebAssembly.Module): void {
  precompiled.set(name, module);
}

/** Runs what takes a WebAssembly memory, and says why the engine may have none to give. */
export function allocating<Result>(allocate: () => Result): Result {
  try {
    return allocate();
  } catch (cause) {
    if (!/memory/i.test(`${cause}`)) throw cause;
    throw new RangeError(
      `snan got no WebAssembly memory: ${cause}. Under ulimit -v, start Node with --disable-wasm-trap-handler.`,
      { cause },
    );
  }
}

/** Copied, since V8 keeps an instance's own exports in a slow dictionary. */
export function exportsOf<Exports>(module: WebAssembly.Module, imports?: WebAssembly.Imports): Exports {
  return { ...allocating(() => new WebAssembly.Instance(module, imports)).exports } as Exports;
}

export function compileModule(name: string, base64: string): WebAssembly.Module {
  return compileBytes(name, atob(base64));
}

/** `binary` has a character for each byte. */
export function compileBytes(name: string, binary: string): WebAssembly.Module {
  if (typeof WebAssembly === "undefined") {
    throw new Error("snan needs WebAssembly, which this engine lacks or has turned off (as with --jitless)");
  }
  const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
  try {
    return precompiled.get(name) ?? new WebAssembly.Module(Object.assign(bytes, { [OWN_MODULE]: true }));
  } catch (cause) {
    throw new Error(
      `snan could not compile its WebAssembly ${name} module: ${cause}. ` +
        "A Content Security Policy must allow 'wasm-unsafe-eval', and a bundle for workerd needs that export condition.",
      { cause },
    );
  }
}
