// Births on the way into a module: a value that is not a number becomes NaN where a float is expected.
// Inside, such a NaN looks like any other, so this has to be seen from JavaScript.

import type { Boundary } from "../../core/exceptions/stack.js";
import { registry } from "../../core/registry/registry.js";
import { isObject } from "../../engine/values.js";
import { literalSiteOf, recordBirth, siteAt, tagOfNumber } from "../runtime/birth.js";
import { isOwnSite } from "../runtime/records.js";
import { F32, F64 } from "./instructions.js";
import type { ModuleInfo } from "./module.js";

export interface Interface {
  readonly name: string;
  readonly info: ModuleInfo;
}

type Callable = (...args: unknown[]) => unknown;

// This file loads under --jitless too, where there is no WebAssembly.
const Table = globalThis.WebAssembly?.Table;
const setInTable = Table?.prototype.set;
const originals = new WeakMap<object, unknown>();

/** The engine takes only its own functions in a table, and checks their types when they are imported. */
export function unwrapped(value: unknown): unknown {
  return originals.get(value as object) ?? value;
}

function isWasmFunction(value: unknown): boolean {
  try {
    setInTable.call(new Table({ element: "anyfunc", initial: 1 }), 0, value);
    return true;
  } catch {
    return false;
  }
}

/** Returns a converter for a float of this type, or `undefined` for any other type. */
function converter(
  file: string,
  name: string,
  operation: string,
  type: number,
): ((value: unknown, boundary: Boundary) => number) | undefined {
  if (type !== F32 && type !== F64) return undefined;
  return (value, boundary) => {
    const number = +(value as number);
    if (number === number || typeof value === "number" || tagOfNumber(number)) return number;
    const place = { file, line: null, column: null, operation, function: name };
    recordBirth(siteAt(place, { isNarrow: type === F32 }), [value], boundary);
    return registry().core.float[0];
  };
}

/** A package that hands its own module a `NaN` may mean those very bits, as a compiler does. */
function isPackageLiteral(value: number): boolean {
  const site = literalSiteOf(value);
  return site !== undefined && !isOwnSite({ ...site.traits, place: site.place });
}

function watchArguments(target: Callable, file: string, name: string, params: readonly number[]): Callable {
  const converters = params.map((type, i) => converter(file, name, `argument ${i + 1}`, type));
  if (!converters.some(Boolean)) return target;
  const wrapper = new Proxy(target, {
    apply: function enter(_target, self, args): unknown {
      for (let i = 0; i < converters.length; i++) {
        if (typeof args[i] !== "number") args[i] = converters[i]?.(args[i], enter) ?? args[i];
        else if (args[i] !== args[i] && isPackageLiteral(args[i])) args[i] = Number.NaN;
      }
      return Reflect.apply(target, self, args);
    },
  });
  originals.set(wrapper, target);
  return wrapper;
}

export function watchExports(instance: WebAssembly.Instance, { name: file, info }: Interface): void {
  const exports = Object.assign(Object.create(null), instance.exports);
  for (const { name, index } of info.functionExports) {
    exports[name] = watchArguments(exports[name], file, name, info.signatures[index].params);
  }
  Object.defineProperty(instance, "exports", { value: Object.freeze(exports), configurable: true });
}

function watchResult(
  target: unknown,
  module: string,
  name: string,
  { name: file, info }: Interface,
): unknown {
  const index = info.functionImports.findIndex((entry) => entry.module === module && entry.name === name);
  const results = info.signatures[index]?.results ?? [];
  const convert =
    results.length === 1 && converter(file, `${module}.${name}`, "the result of an import", results[0]);
  if (!convert || typeof target !== "function" || isWasmFunction(target)) return target;
  return function leave(...args: unknown[]): number {
    return +convert(target(...args), leave);
  };
}

/** The user's imports, seen through an object that overrides some functions. What is amiss is left to the engine. */
export function adaptImports(
  module: WebAssembly.Module,
  imports: unknown,
  traced: Interface | undefined,
): unknown {
  if (!isObject(imports)) return imports;
  const adapted = Object.create(imports);
  const override = (holder: object, key: string, value: unknown): unknown =>
    Object.defineProperty(holder, key, { value, configurable: true });
  for (const { module: space, name } of WebAssembly.Module.imports(module)) {
    const given = imports[space];
    if (!isObject(given)) continue;
    if (!Object.hasOwn(adapted, space)) override(adapted, space, {});
    const value = unwrapped(given[name]);
    override(adapted[space], name, traced ? watchResult(value, space, name, traced) : value);
  }
  return adapted;
}
