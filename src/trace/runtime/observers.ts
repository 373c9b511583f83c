// Wraps the built-ins through which a NaN leaves a program. A proxy keeps each one's name and length.
import { observers } from "../../core/exceptions/resolve.js";
import { escapeNumber, escapePayload, escapeWithin, type Reach } from "./escape.js";
import { intercept, isNew, type Method, type Realm } from "./intercept.js";
import { state } from "./state.js";

export const AS_TEXT = "turned into text";
/** As far as Node's console goes by default. */
export const PRINTED: Reach = { depth: 3, items: 100 };

export { intercept };

const { apply } = Reflect;

export function observeArguments(holder: object, name: string, escapedBy: string): void {
  intercept(holder, name, (method, self, args) => {
    for (const argument of args) escapeWithin(argument, escapedBy, PRINTED);
    return apply(method, self, args);
  });
}

/** Sees each value through a replacer, so that getters and `toJSON` still run once. */
function stringify(method: Method, self: unknown, args: unknown[]): unknown {
  const [value, replacer, space] = args;
  // A replacer is slow, so it waits for the first birth. A list of keys leaves no room for one.
  if ((!state.latest && value === value) || Array.isArray(replacer)) return apply(method, self, args);
  function observe(this: unknown, key: string, given: unknown): unknown {
    const result = typeof replacer === "function" ? replacer.call(this, key, given) : given;
    if (result !== result) escapeNumber(result, "turned into JSON");
    return result;
  }
  return method.call(self, value, observe, space);
}

function formatNumber(method: Method, self: unknown, args: unknown[]): unknown {
  if (self !== self) escapeNumber(self as number, AS_TEXT);
  return apply(method, self, args);
}

function join(method: Method, self: unknown, args: unknown[]): unknown {
  const text = apply(method, self, args) as string;
  if (text.includes("NaN")) escapeWithin(self, AS_TEXT, { depth: 1, items: Infinity });
  return text;
}

export function observeEscapes(): void {
  if (state.isObserving) return;
  state.isObserving = true;
  observers.raised = (payload) => escapePayload(payload, "reached a checked helper");
  for (const name of ["log", "info", "warn", "error", "debug", "dir", "table", "trace"]) {
    observeArguments(console, name, "printed");
  }
  observeRealm(globalThis);
}

export function observeRealm(realm: Realm): void {
  if (isNew(realm.JSON)) intercept(realm.JSON, "stringify", stringify);
  if (isNew(realm.Number.prototype)) {
    for (const name of ["toString", "toFixed", "toPrecision", "toExponential", "toLocaleString"])
      intercept(realm.Number.prototype, name, formatNumber);
  }
  for (const prototype of [realm.Array.prototype, Object.getPrototypeOf(realm.Float64Array.prototype)])
    if (isNew(prototype)) intercept(prototype, "join", join);
}
