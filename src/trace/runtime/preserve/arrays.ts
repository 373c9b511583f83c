// Keeps a NaN's tag when it is stored in an array. V8 drops a NaN's payload when it is put into an array of
// numbers by any slow route. An array that has held anything else keeps it. All of this runs only for a NaN.
import { generalise } from "../../../core/carriers/plain-arrays.js";
import { typedArrayName } from "../../../core/engine/describe.js";
import { findings } from "../findings.js";
import { isProxy } from "../host.js";
import { intercept, isNew, observeResult, type Realm } from "../intercept.js";

/** The arrays and objects that a NaN can be stored in with no more ado. */
const kept = new WeakSet<object>();

export function keepsPayloads(holder: unknown): boolean {
  return kept.has(holder as object);
}

export function noteKeeper(holder: object): void {
  kept.add(holder);
}

function isPlainArray(value: unknown): value is unknown[] {
  return Array.isArray(value) && !isProxy(value) && Object.isExtensible(value);
}

export function keepPayloads(array: unknown): void {
  if (!isPlainArray(array) || kept.has(array)) return;
  kept.add(array);
  generalise(array);
}

/** Puts a NaN back where the engine has just stored it without its payload. */
export function restore(array: unknown, index: number, value: unknown): void {
  if (value === value || !isPlainArray(array)) return;
  const element = Object.getOwnPropertyDescriptor(array, index);
  if (!element?.writable || element.value === element.value) return;
  keepPayloads(array);
  array[index] = value;
}

function hasNaN(args: readonly unknown[]): boolean {
  for (let i = 0; i < args.length; i++) if (args[i] !== args[i]) return true;
  return false;
}

/** Where in an array of this length `fill` starts or ends. Anything but a number is left unmended. */
function bound(given: unknown, fallback: number, length: number): number {
  if (typeof given !== "number") return given === undefined ? fallback : Number.NaN;
  return given < 0 ? Math.max(0, length + Math.trunc(given)) : Math.min(length, Math.trunc(given) || 0);
}

type Mend = (result: unknown[], self: unknown[], args: unknown[]) => void;

const MENDS: Record<string, Mend> = {
  fill(_result, self, [value, start, end]) {
    if (!isPlainArray(self)) return;
    // Newer V8 lays a filled array out anew.
    kept.delete(self);
    for (let i = bound(start, 0, self.length); i < bound(end, self.length, self.length); i++)
      restore(self, i, value);
  },
  unshift(_result, self, args) {
    for (const [i, value] of args.entries()) restore(self, i, value);
  },
  concat(result, self, args) {
    if (!isPlainArray(self)) return;
    let index = self.length;
    for (const part of args) {
      if (typeof part === "object" && part !== null && isProxy(part)) return;
      restore(result, index, part);
      index += Array.isArray(part) ? part.length : 1;
    }
  },
};

const { includes } = Array.prototype;

/** Adds the NaNs that flattening would meet, in order. */
function collectNaNs(value: unknown, depth: number, found: unknown[]): void {
  if (value !== value) found.push(value);
  if (depth < 0 || !Array.isArray(value) || isProxy(value)) return;
  for (let i = 0; i < value.length; i++)
    collectNaNs(Object.getOwnPropertyDescriptor(value, i)?.value, depth - 1, found);
}

function mendFlattened(result: unknown, source: unknown, depth: unknown): void {
  if (
    !findings.hasBirths ||
    typeof depth !== "number" ||
    !isPlainArray(result) ||
    !includes.call(result, Number.NaN)
  )
    return;
  // A null first keeps V8 from making this an array of doubles.
  const found: unknown[] = [null];
  collectNaNs(source, Math.max(0, Math.trunc(depth) || 0), found);
  const places = [...result.keys()].filter((i) => result[i] !== result[i]);
  // Where a getter or a proxy hid one, it cannot be told which is which.
  if (places.length === found.length - 1)
    for (const [i, place] of places.entries()) restore(result, place, found[i + 1]);
}

function observeFlattening(prototype: object): void {
  observeResult(prototype, "flat", (result, self, { 0: depth = 1 }) => mendFlattened(result, self, depth));
  intercept(prototype, "flatMap", (method, self, args) => {
    const [map, receiver] = args;
    if (typeof map !== "function") return Reflect.apply(method, self, args);
    const parts: unknown[] = [null];
    const result = method.call(self, (element: unknown, index: number, array: unknown) => {
      const part = Reflect.apply(map, receiver, [element, index, array]);
      // An array that is returned again has been overwritten. Left out, it makes the counts differ.
      if (findings.hasBirths && part !== parts[parts.length - 1]) parts.push(part);
      return part;
    });
    mendFlattened(result, parts, 1);
    return result;
  });
}

export function observeArrays({ Array: array }: Realm): void {
  if (!isNew(array)) return;
  observeFlattening(array.prototype);
  const mendAfter = (holder: object, name: string, mend: Mend): void =>
    observeResult(
      holder,
      name,
      (result, self, args) => hasNaN(args) && mend(result as unknown[], self as unknown[], args),
    );
  for (const [name, mend] of Object.entries(MENDS)) mendAfter(array.prototype, name, mend);
  mendAfter(array, "of", (result, _self, args) => MENDS.unshift(result, result, args));
  observeResult(array, "from", (result, _self, args) => {
    const source = args[0] as Float64Array;
    if (args[1] === undefined && typedArrayName(source)?.startsWith("Float"))
      for (let i = 0; i < source.length; i++) restore(result, i, source[i]);
  });
}
