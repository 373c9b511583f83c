// Tells a built-in's method from a user's own of the same name, which compiled code cannot.

export type Holder = Record<PropertyKey, unknown>;
/** Narrows a method to some classes, where another's of that name takes a NaN as it is. See `ownersOf`. */
export type Owners = RegExp | string | undefined;
export type Callback = (this: unknown, ...args: unknown[]) => unknown;

type Class = { readonly prototype: Holder };

export const typeOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

/** It runs no getter. */
export const ownValue = (object: unknown, key: PropertyKey): unknown =>
  Object.getOwnPropertyDescriptor(object, key)?.value;

export function isNative(method: unknown): method is Callback {
  return typeof method === "function" && /\[native code]\s*}$/.test(Function.prototype.toString.call(method));
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

export function holdsIntegers(value: unknown): boolean {
  return ArrayBuffer.isView(value) && /^(Int|Uint|Big)/.test((value as Int8Array)[Symbol.toStringTag]);
}

export function isBuiltIn(holder: unknown, name: string, owners?: Owners): boolean {
  const classes = globalThis as unknown as Record<string, Class | undefined>;
  if (typeof owners === "string") {
    const [module, owner] = owners.split(".");
    const exports = globalThis.process?.getBuiltinModule?.(module) as typeof classes | undefined;
    return Boolean(exports) && (holder as Holder)?.[name] === exports?.[owner]?.prototype[name];
  }
  // A bundler's copy of `Buffer` is no global.
  const view = ArrayBuffer.isView(holder) && (holder.constructor as unknown as Class);
  const isBuffer = view && "isBuffer" in view;
  const tag = typeof holder === "function" ? holder.name : typeOf(holder);
  if (owners && !owners.test(isBuffer ? `${tag} Buffer` : tag)) return false;
  const method = (holder as Holder | undefined)?.[name];
  if (typeof method !== "function") return false;
  // Node writes `Buffer`, `Headers` and others in JavaScript.
  if (typeof holder === "object" && method === (isBuffer ? view : classes[tag])?.prototype?.[name])
    return true;
  // A user's bound function looks native too, and has another name. So has the `format` of `Intl`.
  return isNative(method) && (method.name === name || tag.startsWith("Intl."));
}

/** Whether it is a list's own method, or a function such as `Array.from`, which has no holder. */
export function callsBack(holder: unknown, name: string): boolean {
  if (!isList(holder)) return holder === undefined;
  return (
    (holder as unknown as Holder)[name] === (Array.prototype as unknown as Holder)[name] ||
    isBuiltIn(holder, name)
  );
}
