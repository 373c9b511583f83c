// Wraps built-in methods, accessors and constructors in proxies, so that the tracer sees their calls and they keep their name and length.
import type { Boundary } from "../../core/exceptions/stack.js";
import { whenWatching } from "./findings.js";
import { areListsSound } from "./gaps.js";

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

const trapping = (handler: ProxyHandler<Method>, trap: Trap): ProxyHandler<Method> =>
  Object.defineProperty(handler, "apply", { get: () => (areListsSound() ? trap : undefined) });

/** Wraps a method in a proxy, which keeps its name and length. One that is missing or fixed is left as it is. */
export function intercept(holder: object, name: PropertyKey, trap: Trap): void {
  const method: unknown = Reflect.get(holder, name);
  if (typeof method !== "function") return;
  const proxy = new NativeProxy(method as Method, trapping({}, trap));
  intercepted.set(proxy, intercepted.get(method) ?? method);
  Reflect.set(holder, name, proxy);
}

export function interceptAccessor(
  holder: object | undefined,
  name: string,
  part: "get" | "set",
  trap: Trap,
): void {
  const descriptor = holder && Object.getOwnPropertyDescriptor(holder, name);
  if (!descriptor?.[part]) return;
  intercept(descriptor, part, trap);
  Reflect.defineProperty(holder as object, name, descriptor);
}

/** Wraps a constructor, so that `instanceof` and `.constructor` still agree. */
export function interceptNew(
  holder: object,
  name: string,
  trap: (construct: (...args: unknown[]) => object, args: unknown[], boundary: Boundary) => object,
): void {
  const Original = Reflect.get(holder, name);
  if (typeof Original !== "function") return;
  const wrapper: object = new NativeProxy(Original, {
    construct: function constructed(_target, args, newTarget): object {
      const target = newTarget === wrapper ? Original : newTarget;
      if (!areListsSound()) return Reflect.construct(Original, args, target);
      return trap((...actual) => Reflect.construct(Original, actual, target), args, constructed);
    },
  });
  intercepted.set(wrapper, intercepted.get(Original) ?? Original);
  if (Reflect.set(holder, name, wrapper) && Original.prototype)
    Reflect.set(Original.prototype, "constructor", wrapper);
}

/** One for each function, so that `assert.strict.deepEqual` is still `assert.deepStrictEqual`. */
const dormant = new WeakMap<object, Method>();

/** The proxy has no trap until there is something to watch for. It is there earlier, since a program may keep it. */
export function interceptLater(holder: object | undefined, names: readonly string[], trap: Trap): void {
  for (const name of names) {
    const method: unknown = holder && Reflect.get(holder, name);
    if (!holder || typeof method !== "function") continue;
    if (!dormant.has(method)) {
      const handler: ProxyHandler<Method> = {};
      const proxy = new NativeProxy(method as Method, handler);
      dormant.set(method, proxy).set(proxy, proxy);
      intercepted.set(proxy, method);
      whenWatching(() => trapping(handler, trap));
    }
    Reflect.set(holder, name, dormant.get(method));
  }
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

/** Shows each call of a method to `see`, once it has returned. */
export function observeResult(
  holder: object,
  name: string,
  see: (result: unknown, self: unknown, args: unknown[]) => void,
): void {
  intercept(holder, name, (method, self, args) => {
    const result = apply(method, self, args);
    see(result, self, args);
    return result;
  });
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
