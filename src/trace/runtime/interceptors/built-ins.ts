// Wraps the built-ins through which a NaN leaves a program, or decides a sort.

import { typedArrayName } from "../../../core/engine/describe.js";
import type { Boundary } from "../../../core/exceptions/stack.js";
import { findings } from "../findings.js";
import { intercept, isNew, type Method, observe, type Realm } from "../intercept.js";
import { AS_INTEGER, AS_JSON, AS_TEXT, PRINTED } from "../sites/events.js";
import { type Event, noteNumber } from "../sites/fates.js";
import { isInfinite } from "../sites/infinities.js";
import { noteInfinity } from "../sites/infinity-uses.js";
import { CONSOLE_REACH, noteWithin, type Reach } from "./nested-values.js";

const SORTED: Event = { kind: "sorted" };
const FORMATTED: Event = { kind: "formatted" };
const JSON_REACH: Reach = { depth: 8, items: 1000 };
export const SHALLOW: Reach = { depth: 0, items: 0 };

const { apply } = Reflect;

export function observeArguments(
  holder: object,
  names: readonly string[],
  event: Event,
  reach = CONSOLE_REACH,
): void {
  observe(holder, names, (_self, args, boundary) => {
    for (let i = 0; i < args.length; i++) noteWithin(args[i], event, reach, boundary);
  });
}

export function observeConsole(holder: object): void {
  if (isNew(holder))
    observeArguments(holder, "log info warn error debug dir table trace".split(" "), PRINTED);
}

/** Sees each value through a replacer, so that getters and `toJSON` still run once. */
function stringify(method: Method, self: unknown, args: unknown[]): unknown {
  const [value, replacer, space] = args;
  // A replacer is slow, so it waits for the first birth. A list of keys leaves no room for one.
  if (!findings.hasBirths || Array.isArray(replacer)) {
    const text = apply(method, self, args);
    if (!Array.isArray(replacer) && replacer == null && (text as string | undefined)?.includes("null"))
      noteWithin(value, AS_JSON, findings.hasInfinities ? JSON_REACH : CONSOLE_REACH, stringify);
    return text;
  }
  function see(this: unknown, key: string, given: unknown): unknown {
    const result = typeof replacer === "function" ? replacer.call(this, key, given) : given;
    if (result !== result) noteNumber(result, AS_JSON, stringify);
    else if (isInfinite(result)) noteInfinity(result as number, AS_JSON, stringify);
    return result;
  }
  return method.call(self, value, see, space);
}

function join(method: Method, self: unknown, args: unknown[]): unknown {
  const text = apply(method, self, args) as string;
  if (text.includes("NaN") || (findings.hasInfinities && text.includes("Infinity")))
    noteWithin(self, AS_TEXT, { depth: 1, items: Infinity }, join);
  return text;
}

function sort(method: Method, self: unknown, args: unknown[]): unknown {
  const [compare] = args;
  if (typeof compare !== "function") return apply(method, self, args);
  return method.call(self, (a: unknown, b: unknown) => {
    const order = compare(a, b);
    if (order !== order) noteNumber(order, SORTED, sort);
    return order;
  });
}

/** `format` is a getter, which gives the same bound function each time. */
function observeBoundFormat(prototype: object): void {
  const descriptor = Object.getOwnPropertyDescriptor(prototype, "format");
  if (!descriptor?.get) return;
  const wrappers = new WeakMap<object, { format: unknown }>();
  intercept(descriptor, "get", (get, self) => {
    const format = get.call(self) as object;
    if (!wrappers.has(format)) {
      const holder = { format };
      observeArguments(holder, ["format"], FORMATTED, SHALLOW);
      wrappers.set(format, holder);
    }
    return wrappers.get(format)?.format;
  });
  Reflect.defineProperty(prototype, "format", descriptor);
}

function observeIntl(intl: object): void {
  for (const name of ["NumberFormat", "DateTimeFormat", "RelativeTimeFormat", "PluralRules"]) {
    const prototype = Reflect.get(intl, name)?.prototype;
    if (!prototype) continue;
    observeBoundFormat(prototype);
    const isMethod = (key: string): boolean =>
      /^(format|select)/.test(key) && !Object.getOwnPropertyDescriptor(prototype, key)?.get;
    observeArguments(prototype, Object.getOwnPropertyNames(prototype).filter(isMethod), FORMATTED, SHALLOW);
  }
}

function observeReceiver(self: unknown, _args: unknown[], boundary: Boundary): void {
  if (self !== self) noteNumber(self as number, AS_TEXT, boundary);
  else if (isInfinite(self)) noteInfinity(self as number, AS_TEXT, boundary);
}

function observeIntegerFill(self: unknown, [value]: unknown[], boundary: Boundary): void {
  if (value !== value && /^(Int|Uint)/.test(typedArrayName(self) ?? ""))
    noteNumber(value as number, AS_INTEGER, boundary);
}

export function observeRealm(realm: Realm): void {
  if (isNew(realm.JSON)) intercept(realm.JSON, "stringify", stringify);
  if (realm.Intl && isNew(realm.Intl)) observeIntl(realm.Intl);
  if (isNew(realm.String.prototype)) observeArguments(realm.String.prototype, ["concat"], AS_TEXT, SHALLOW);
  if (isNew(realm.Number.prototype))
    observe(
      realm.Number.prototype,
      "toString toFixed toPrecision toExponential toLocaleString".split(" "),
      observeReceiver,
    );
  for (const prototype of [realm.Array.prototype, Object.getPrototypeOf(realm.Float64Array.prototype)].filter(
    isNew,
  )) {
    intercept(prototype, "join", join);
    if (!Array.isArray(prototype)) observe(prototype, ["fill"], observeIntegerFill);
    for (const name of ["sort", "toSorted"]) intercept(prototype, name, sort);
  }
}
