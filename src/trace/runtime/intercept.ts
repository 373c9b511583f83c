export type Method = (this: unknown, ...args: unknown[]) => unknown;
export type Trap = (method: Method, self: unknown, args: unknown[]) => unknown;

/** Wraps a method in a proxy, which keeps its name and length. One that is missing or fixed is left as it is. */
export function intercept(holder: object, name: PropertyKey, trap: Trap): void {
  const method: unknown = Reflect.get(holder, name);
  if (typeof method === "function") Reflect.set(holder, name, new Proxy(method as Method, { apply: trap }));
}

/** The part of a global object that the tracer touches. */
export type Realm = Pick<
  typeof globalThis,
  "Array" | "Date" | "Error" | "Float64Array" | "Function" | "JSON" | "Math" | "Number" | "String"
> & { Intl?: typeof Intl };

const seen = new WeakSet<object>();

/** True once for each object. Realms may share a built-in, which must not be wrapped again for each. */
export function isNew(holder: object): boolean {
  return !seen.has(holder) && Boolean(seen.add(holder));
}
