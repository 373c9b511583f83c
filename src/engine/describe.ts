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

/** What a caught value has to say. */
export function reasonOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : describe(thrown);
}
