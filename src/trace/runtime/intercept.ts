// Wraps built-in methods in proxies, so that the tracer sees their calls and they keep their name and length.
import type { Boundary } from "../../core/exceptions/stack.js";

export type Method = (this: unknown, ...args: unknown[]) => unknown;
export type Trap = (method: Method, self: unknown, args: unknown[]) => unknown;

/** The part of a global object that the tracer touches. */
export type Realm = Pick<
  typeof globalThis,
  "Array" | "Date" | "Error" | "Float64Array" | "Function" | "JSON" | "Math" | "Number" | "String"
> & { Intl?: typeof Intl; DataView?: DataViewConstructor };

const { apply } = Reflect;
/** The tracer's own proxies run none of the program's code, so they need not be noted. */
const NativeProxy = Proxy;
const { toString: textOf } = Function.prototype;

/** For each proxy, what it wraps, so that it still prints as that. */
export const intercepted = new WeakMap<object, object>();

/** Wraps a method in a proxy, which keeps its name and length. One that is missing or fixed is left as it is. */
export function intercept(holder: object, name: PropertyKey, trap: Trap): void {
  const method: unknown = Reflect.get(holder, name);
  if (typeof method !== "function") return;
  const proxy = new NativeProxy(method as Method, { apply: trap });
  intercepted.set(proxy, intercepted.get(method) ?? method);
  Reflect.set(holder, name, proxy);
}

/** Shows each call of these methods to `see`, before it is made. */
export function observe(
  holder: object,
  names: readonly PropertyKey[],
  see: (self: unknown, args: unknown[], boundary: Boundary) => void,
): void {
  function observed(method: Method, self: unknown, args: unknown[]): unknown {
    see(self, args, observed);
    return apply(method, self, args);
  }
  for (const name of names) intercept(holder, name, observed);
}

const natives = new WeakMap<object, boolean>();

export function isNative(value: unknown): boolean {
  if (typeof value !== "function") return false;
  if (!natives.has(value)) natives.set(value, /\{\s*\[native code\]\s*\}$/.test(textOf.call(value)));
  return natives.get(value) as boolean;
}

const seen = new WeakSet<object>();

/** True once for each object. Realms may share a built-in, which must not be wrapped again for each. */
export function isNew(holder: object): boolean {
  return !seen.has(holder) && Boolean(seen.add(holder));
}
