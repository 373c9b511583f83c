/** Names a value in an error message without running any of its code. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value === "symbol") return "a symbol";
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : String(value);
  if (Array.isArray(value)) return "a plain array";
  const type = typedArrayName(value);
  return type ? `${type.startsWith("I") ? "an" : "a"} ${type}` : "an object";
}

const typedArrayPrototype: object = /* @__PURE__ */ Object.getPrototypeOf(Int8Array.prototype);

/** Unlike `instanceof`, this works on arrays from another realm. */
export function typedArrayName(value: unknown): string | undefined {
  return Reflect.get(typedArrayPrototype, Symbol.toStringTag, value);
}

/** `instanceof` for a built-in class, which also knows the objects of another realm. */
export function isA<Instance>(
  value: unknown,
  Class: { name: string; prototype: Instance },
): value is Instance {
  // A deferred object is a function, and would raise.
  if (typeof value !== "object" || value === null) return false;
  if (value instanceof Object) return value instanceof (Class as unknown as ObjectConstructor);
  const type = Object.prototype.toString.call(value).slice(8, -1);
  return (type === "DOMException" ? "Error" : type) === Class.name;
}

/** What a caught value has to say. */
export function reasonOf(thrown: unknown): string {
  return isA(thrown, Error) ? thrown.message : describe(thrown);
}
