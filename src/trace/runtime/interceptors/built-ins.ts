// Wraps the built-ins through which a NaN leaves a program, or decides a sort.

import { typedArrayName } from "../../../core/engine/describe.js";
import { ROWS } from "../../../uses/table.js";
import { noteNarrowArray } from "../conceal/tagged-bytes.js";
import { asElementOf, becomesNaN, holdsFloats, tagConverted } from "../conversions.js";
import { findings, isWatching } from "../findings.js";
import { isProxy } from "../host.js";
import type { Trap } from "../intercept.js";
import { intercept, interceptAccessor, isNew, type Method, observe, type Realm } from "../intercept.js";
import { nanOfDate } from "../preserve/dates.js";
import { bornAtCaller } from "../sites/caller-births.js";
import { AS_INTEGER, AS_JSON, AS_TEXT, PRINTED } from "../sites/events.js";
import { type Event, noteNumber } from "../sites/fates.js";
import { isInfinite } from "../sites/infinities.js";
import { noteInfinity } from "../sites/infinity-uses.js";
import { CONSOLE_REACH, noteWithin, type Reach } from "./nested-values.js";
import { observeRows } from "./rows.js";

const FORMATTED: Event = { kind: "formatted" };
const JSON_REACH: Reach = { depth: 8, items: 1000 };
export const SHALLOW: Reach = { depth: 0, items: 0 };

const CONVERTED: Reach = { depth: 1, items: 256 };
const ELEMENTS: Reach = { depth: 1, items: Infinity };

const { apply } = Reflect;

export function observeArguments(holder: object, names: readonly string[], event: Event): void {
  observe(holder, names, (_self, args, boundary) => {
    for (let i = 0; i < args.length; i++) noteWithin(args[i], event, CONSOLE_REACH, boundary);
  });
}

export function observeConsole(holder: object): void {
  if (isNew(holder))
    observeArguments(holder, "log info warn error debug dir table trace".split(" "), PRINTED);
}

/** Sees each value through a replacer, so that getters and `toJSON` still run once. */
function stringify(method: Method, self: unknown, args: unknown[]): unknown {
  // Taken by index, since the program may have deleted the iterator of arrays.
  const { 0: value, 1: replacer, 2: space } = args;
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
    for (const { name: key } of ROWS.filter(({ owner }) => prototype && owner === `Intl.${name}.prototype`)) {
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

function fill(method: Method, self: unknown, args: unknown[]): unknown {
  const value = args[0];
  if (!holdsFloats(self) && value !== value) noteNumber(value as number, AS_INTEGER, fill);
  if (holdsFloats(self) && args.length > 0 && becomesNaN(value)) {
    noteNarrowArray(self);
    args[0] = bornAtCaller(asElementOf(typedArrayName(self)), [value], fill, "conversion");
  }
  return apply(method, self, args);
}

function set(method: Method, self: unknown, args: unknown[]): unknown {
  const result = apply(method, self, args);
  const { 0: list, 1: start = 0 } = args;
  if (holdsFloats(self)) {
    if (Number.isInteger(start)) tagConverted(self, list, start as number, set);
  } else if (findings.hasBirths) noteWithin(list, AS_INTEGER, CONVERTED, set);
  return result;
}

export function observeRealm(realm: Realm): void {
  if (isNew(realm.JSON)) intercept(realm.JSON, "stringify", stringify);
  if (realm.Intl && isNew(realm.Intl)) observeIntl(realm.Intl);
  observeRows(realm);
  for (const prototype of [realm.Array.prototype, Object.getPrototypeOf(realm.Float64Array.prototype)].filter(
    isNew,
  )) {
    intercept(prototype, "join", join);
    if (!Array.isArray(prototype))
      for (const [name, trap] of Object.entries({ fill, set })) intercept(prototype, name, trap);
  }
}
