// Wraps the built-ins through which a NaN leaves a program, or decides a sort.

import { typedArrayName } from "../../../core/engine/describe.js";
import type { Boundary } from "../../../core/exceptions/stack.js";
import type { Row } from "../../../uses/table.js";
import { ROWS } from "../../../uses/table.js";
import { noteNarrowArray } from "../conceal/tagged-bytes.js";
import { findings, isWatching } from "../findings.js";
import { isProxy } from "../host.js";
import type { Trap } from "../intercept.js";
import { intercept, interceptAccessor, isNew, type Method, observe, type Realm } from "../intercept.js";
import { nanOfDate } from "../preserve/dates.js";
import { bornAtCaller } from "../sites/caller-births.js";
import { asElementOf, becomesNaN, holdsFloats, tagConverted } from "../sites/conversions.js";
import { AS_INTEGER, AS_JSON, AS_TEXT, PRINTED } from "../sites/events.js";
import { type Event, noteNumber } from "../sites/fates.js";
import { isInfinite } from "../sites/infinities.js";
import { noteInfinity } from "../sites/infinity-uses.js";
import { CONSOLE_REACH, noteWithin, type Reach } from "./nested-values.js";

const SORTED: Event = { kind: "sorted" };
const FORMATTED: Event = { kind: "formatted" };
const JSON_REACH: Reach = { depth: 8, items: 1000 };
export const SHALLOW: Reach = { depth: 0, items: 0 };

const CONVERTED: Reach = { depth: 1, items: 256 };
const ELEMENTS: Reach = { depth: 1, items: Infinity };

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
    const keys = Array.isArray(replacer) && !isProxy(replacer) ? replacer : undefined;
    if ((keys || replacer == null) && (text as string | undefined)?.includes("null"))
      noteWithin(value, AS_JSON, { ...(isWatching() ? JSON_REACH : CONSOLE_REACH), keys }, stringify);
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
    noteWithin(self, AS_TEXT, ELEMENTS, join);
  return text;
}

function sort(method: Method, self: unknown, args: unknown[]): unknown {
  const [compare] = args;
  if (typeof compare !== "function") {
    if (findings.hasBirths) noteWithin(self, SORTED, ELEMENTS, sort);
    return apply(method, self, args);
  }
  return method.call(self, (a: unknown, b: unknown) => {
    const order = compare(a, b);
    if (order !== order) noteNumber(order, SORTED, sort);
    return order;
  });
}

/** The table's methods of one owner, such as `Intl.NumberFormat.prototype`, that use this part. */
function methodsOf(owner: string, part: Row["part"], sort?: Row["sort"]): string[] {
  return ROWS.filter(
    (row) => row.owner === owner && row.part === part && (sort ?? row.sort) === row.sort,
  ).map(({ name }) => name);
}

/** A formatter of numbers makes a NaN of its own from `undefined` or text. */
function formatting(convertsText: boolean): Trap {
  return function format(method, self, args) {
    let result: unknown;
    try {
      result = apply(method, self, args);
      return result;
    } finally {
      const text = typeof result === "string" ? result : undefined;
      for (const given of args.slice(0, Math.max(1, method.length))) {
        const value =
          convertsText && becomesNaN(given)
            ? bornAtCaller("format", [given], format)
            : (nanOfDate(given) ?? given);
        if (value !== value) noteNumber(value as number, FORMATTED, format, { text });
        else if (isInfinite(value)) noteInfinity(value as number, FORMATTED, format);
      }
    }
  };
}

function observeIntl(intl: object): void {
  for (const name of Object.getOwnPropertyNames(intl)) {
    const prototype = Reflect.get(intl, name)?.prototype;
    const trap = formatting(name === "NumberFormat");
    for (const key of prototype ? methodsOf(`Intl.${name}.prototype`, "arguments") : []) {
      if (!Object.getOwnPropertyDescriptor(prototype, key)?.get) {
        intercept(prototype, key, trap);
        continue;
      }
      // The getter gives the same bound function each time.
      const holders = new WeakMap<object, { bound: unknown }>();
      interceptAccessor(prototype, key, "get", (get, self) => {
        const bound = get.call(self) as object;
        if (!holders.has(bound)) intercept(holders.set(bound, { bound }).get(bound) as object, "bound", trap);
        return holders.get(bound)?.bound;
      });
    }
  }
}

function observeReceiver(self: unknown, _args: unknown[], boundary: Boundary): void {
  if (self !== self) noteNumber(self as number, AS_TEXT, boundary);
  else if (isInfinite(self)) noteInfinity(self as number, AS_TEXT, boundary);
}

function fill(method: Method, self: unknown, args: unknown[]): unknown {
  const [value] = args;
  if (!holdsFloats(self) && value !== value) noteNumber(value as number, AS_INTEGER, fill);
  if (holdsFloats(self) && args.length > 0 && becomesNaN(value)) {
    noteNarrowArray(self);
    args[0] = bornAtCaller(asElementOf(typedArrayName(self)), [value], fill);
  }
  return apply(method, self, args);
}

function set(method: Method, self: unknown, args: unknown[]): unknown {
  const result = apply(method, self, args);
  const [list, start = 0] = args;
  if (holdsFloats(self)) {
    if (Number.isInteger(start)) tagConverted(self, list, start as number, set);
  } else if (findings.hasBirths) noteWithin(list, AS_INTEGER, CONVERTED, set);
  return result;
}

export function observeRealm(realm: Realm): void {
  if (isNew(realm.JSON)) intercept(realm.JSON, "stringify", stringify);
  if (realm.Intl && isNew(realm.Intl)) observeIntl(realm.Intl);
  if (isNew(realm.String.prototype)) observeArguments(realm.String.prototype, ["concat"], AS_TEXT, SHALLOW);
  if (isNew(realm.Number.prototype))
    observe(realm.Number.prototype, methodsOf("Number.prototype", "receiver"), observeReceiver);
  for (const prototype of [realm.Array.prototype, Object.getPrototypeOf(realm.Float64Array.prototype)].filter(
    isNew,
  )) {
    intercept(prototype, "join", join);
    if (!Array.isArray(prototype))
      for (const [name, trap] of Object.entries({ fill, set })) intercept(prototype, name, trap);
    for (const name of methodsOf("Array.prototype", "results", "order")) intercept(prototype, name, sort);
  }
}
