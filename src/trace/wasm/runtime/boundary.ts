// Watches the values that JavaScript passes into a module. A non-number that becomes NaN as a float is a
// birth, and a NaN that becomes 0 as an integer is a use. Neither can be told from inside the module.

import { isObject } from "../../../core/engine/values.js";
import type { Boundary } from "../../../core/exceptions/stack.js";
import { registry } from "../../../core/registry/registry.js";
import { linkedImports } from "../../../wasm/linked.js";
import { intercepted } from "../../runtime/intercept.js";
import { isUsersSite, literalSiteOf, recordBirth, siteAt, tagOfNumber } from "../../runtime/sites/births.js";
import { AS_INTEGER } from "../../runtime/sites/events.js";
import { noteNumber } from "../../runtime/sites/fates.js";
import { foreignBitsOf } from "../../runtime/sites/foreign-bits.js";
import { isInfinite, rememberInfinity } from "../../runtime/sites/infinities.js";
import { F32, F64 } from "../binary/instructions.js";
import type { ModuleInfo, Signature } from "../binary/module.js";
import { pair, unwrapped, wrapped } from "./identity.js";

export interface Interface {
  readonly name: string;
  readonly info: ModuleInfo;
}

type Callable = (...args: unknown[]) => unknown;

// This file loads under --jitless too, where there is no WebAssembly.
const Table = globalThis.WebAssembly?.Table;
const setInTable = Table?.prototype.set;

/** `funcref`, and the long forms of a reference type. */
const MAY_BE_FUNCTION: readonly number[] = [0x70, 0x63, 0x64];
const mayBeFunction = (type: number): boolean => MAY_BE_FUNCTION.includes(type);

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
  isFromModule = false,
): ((value: unknown, boundary: Boundary) => number) | undefined {
  if (type !== F32 && type !== F64) return undefined;
  return (value, boundary) => {
    const number = +(value as number);
    // A NaN of the module's own that has no tag was a constant there, or came with its data.
    if (number === number || tagOfNumber(number)) return number;
    if (typeof value === "number" && (!isFromModule || foreignBitsOf(number))) return number;
    const place = { file, line: null, column: null, operation, function: name };
    recordBirth(siteAt(place, { isNarrow: type === F32, form: "conversion" }), [value], boundary);
    return registry().core.float[0];
  };
}

/** A package that hands its own module a `NaN` may mean those very bits, as a compiler does. */
function isPackageLiteral(value: number): boolean {
  const site = literalSiteOf(value);
  return site !== undefined && !isUsersSite(site);
}

const I32 = 0x7f;
const NAMED_PARAMETERS = 6;

function noteIntegers(params: readonly number[], args: readonly unknown[], boundary: Boundary): void {
  for (let i = 0; i < params.length; i++)
    if (params[i] === I32 && args[i] !== args[i]) noteNumber(args[i] as number, AS_INTEGER, boundary);
}

type Returned = (result: unknown, args: readonly unknown[], boundary: Boundary) => void;

/** To test each instruction for an infinity would cost time, so the export stands as its source. */
function infinityWatcher(file: string, name: string): Returned {
  return (result, args, boundary) => {
    if (args.some(isInfinite)) return;
    const site = siteAt({ file, line: null, column: null, operation: name, function: name }, {});
    rememberInfinity(site, result as number, args, name, boundary);
  };
}

/** Most exports take a few integers and are called often. A proxy would cost them several times as much as this. */
function integerWatcher(target: Callable, params: readonly number[], returned: Returned): Callable {
  const enter: Callable = function entered(a, b, c, d, e, f) {
    if (a !== a || b !== b || c !== c || d !== d || e !== e || f !== f)
      noteIntegers(params, [a, b, c, d, e, f, null], enter);
    const result = target(a, b, c, d, e, f);
    if (isInfinite(result)) returned(result, [a, b, c, d, e, f].slice(0, params.length), enter);
    return result;
  };
  intercepted.set(enter, target);
  Object.setPrototypeOf(enter, Object.getPrototypeOf(target));
  return Object.defineProperties(enter, { name: { value: target.name }, length: { value: target.length } });
}

function watchArguments(target: Callable, file: string, name: string, { params, results }: Signature): void {
  const converters = params.map((type, i) =>
    mayBeFunction(type) ? unwrapped : converter(file, name, `argument ${i + 1}`, type),
  );
  const givesFunction = results.some(mayBeFunction);
  const returned = infinityWatcher(file, name);
  if (!converters.some(Boolean) && !givesFunction) {
    if (!params.includes(I32) && results[0] !== F32 && results[0] !== F64) return;
    if (params.length <= NAMED_PARAMETERS) {
      pair(target, integerWatcher(target, params, returned));
      return;
    }
  }
  const wrapper = new Proxy(target, {
    apply: function enter(_target, self, args): unknown {
      noteIntegers(params, args, enter);
      for (let i = 0; i < converters.length; i++) {
        if (typeof args[i] !== "number") args[i] = converters[i]?.(args[i], enter) ?? args[i];
        else if (args[i] !== args[i] && isPackageLiteral(args[i])) args[i] = Number.NaN;
      }
      const result = Reflect.apply(target, self, args);
      if (isInfinite(result)) returned(result, args, enter);
      if (!givesFunction) return result;
      return results.length > 1 ? (result as unknown[]).map(wrapped) : wrapped(result);
    },
  });
  pair(target, wrapper);
}

/** An instance that is not traced may still export another's function. */
export function watchExports(instance: WebAssembly.Instance, traced: Interface | undefined): void {
  const { exports } = instance;
  for (const { name, index } of traced?.info.functionExports ?? []) {
    const { info, name: file } = traced as Interface;
    const isOwn = index >= info.functionImports.length;
    if (isOwn && wrapped(exports[name]) === exports[name])
      watchArguments(exports[name] as Callable, file, name, info.signatures[index]);
  }
  const entries = Object.entries(exports).map(([name, value]) => [name, wrapped(value)] as const);
  if (entries.every(([name, value]) => value === exports[name])) return;
  const value = Object.freeze(Object.setPrototypeOf(Object.fromEntries(entries), null));
  Object.defineProperty(instance, "exports", { value, configurable: true });
}

function watchImport(target: unknown, index: number, { name: file, info }: Interface): unknown {
  const { params, results } = info.signatures[index];
  const { module, name } = info.functionImports[index];
  const toFloat =
    results.length === 1 && converter(file, `${module}.${name}`, "the result of an import", results[0]);
  const passesFunction = params.some(mayBeFunction) || results.some(mayBeFunction);
  const handed = params.map((type, i) =>
    converter(file, `${module}.${name}`, `argument ${i + 1} of an import`, type, true),
  );
  const isWatched =
    toFloat || passesFunction || (handed.some(Boolean) && !linkedImports.has(target as object));
  if (!isWatched || typeof target !== "function" || isWasmFunction(target)) return target;
  return function leave(...args: unknown[]): unknown {
    for (let i = 0; i < args.length; i++) if (args[i] !== args[i]) args[i] = handed[i]?.(args[i], leave);
    const result = target(...(passesFunction ? args.map(wrapped) : args));
    if (toFloat) return +toFloat(result, leave);
    return results.length > 1 ? Array.from(result as unknown[], unwrapped) : unwrapped(result);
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
  const queues = new Map<string, unknown[]>();
  let functions = 0;
  for (const { module: space, name, kind } of WebAssembly.Module.imports(module)) {
    const index = kind === "function" ? functions++ : undefined;
    const given = imports[space];
    if (!isObject(given)) continue;
    if (!Object.hasOwn(adapted, space))
      Object.defineProperty(adapted, space, { value: {}, configurable: true });
    const value = unwrapped(given[name]);
    // One name may be imported under several signatures. The engine reads it once for each, in order.
    const key = JSON.stringify([space, name]);
    const queue = queues.get(key) ?? [];
    queues.set(key, queue);
    queue.push(traced && index !== undefined ? watchImport(value, index, traced) : value);
    Object.defineProperty(adapted[space], name, {
      get: () => (queue.length > 1 ? queue.shift() : queue[0]),
      configurable: true,
    });
  }
  return adapted;
}
