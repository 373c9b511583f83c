// Follows a NaN through an invalid Date. The Date drops the payload, so the tag is kept beside it, and given
// back by its methods.
import type { Boundary } from "../../../core/exceptions/stack.js";
import { registry } from "../../../core/registry/registry.js";
import type { Site } from "../findings.js";
import { host } from "../host.js";
import { intercept, isNew, type Method, observe } from "../intercept.js";
import { quietGet } from "../quiet-get.js";
import {
  isUsersSite,
  literalSiteOf,
  recordBirth,
  tagOfNumber,
  tracedSiteOf,
  wantsDetail,
} from "../sites/births.js";
import { bornAtCaller } from "../sites/caller-births.js";
import { AS_DATE, AS_JSON, AS_TEXT } from "../sites/events.js";
import { type Event, noteNumber } from "../sites/fates.js";

const { getTime } = Date.prototype;
/** In a float array, since a field may drop the payload. */
const held = new WeakMap<object, Float64Array>();
const events = new WeakMap<Site, Event>();

function isInvalidDate(value: unknown): value is Date {
  try {
    return typeof value === "object" && Number.isNaN(getTime.call(value));
  } catch {
    return false;
  }
}

/** The tagged NaN inside a Date. */
export function nanOfDate(value: unknown): number | undefined {
  const cell = held.get(value as object);
  return cell && isInvalidDate(value) ? cell[0] : undefined;
}

/** The value if it is a NaN, or else the one inside it. */
export function nanIn(value: unknown): number | undefined {
  return value === value ? nanOfDate(value) : (value as number);
}

/** A literal asks for an invalid Date, and a package hands its own from one Date to the next. Neither is an escape. */
export function escapesIntoDate(value: number): boolean {
  if (literalSiteOf(value)) return false;
  const site = tracedSiteOf(value);
  return site?.place.operation !== "new Date" || isUsersSite(site);
}

/** Dates pay for this only once one of them is invalid. */
function observeDates(date: object): void {
  let prototype = date;
  while (Object.getPrototypeOf(Object.getPrototypeOf(prototype) ?? {}))
    prototype = Object.getPrototypeOf(prototype);
  if (!isNew(prototype)) return;
  for (const name of Object.getOwnPropertyNames(prototype)) {
    if (/^(get|valueOf)/.test(name)) {
      intercept(prototype, name, (method, self, args) => {
        const value = Reflect.apply(method, self, args);
        return value === value ? value : (held.get(self as object)?.[0] ?? value);
      });
    } else if (name.startsWith("to")) {
      observe(prototype, [name], (self, _args, boundary) => {
        const value = nanOfDate(self);
        if (value !== undefined)
          noteNumber(value, name === "toJSON" ? AS_JSON : AS_TEXT, boundary, { text: "Invalid Date" });
      });
    }
  }
}

/** For a Date that is being made or set from this NaN. */
export function carryInto(date: unknown, value: number): void {
  if (typeof date !== "object" || date === null) return;
  held.set(date, Float64Array.of(value));
  observeDates(date);
}

/** Takes what `new Date(...operands)` made, or a constructor that may be a Date's. */
export function settleDate(
  site: Site,
  operands: unknown[],
  date: unknown,
  boundary: Boundary,
  note: () => string | undefined,
): void {
  // Much that is made here is no Date, and to find that out by a throw is slow.
  if (!quietGet(date, "getTime") || !isInvalidDate(date) || host.throwsAtBirth) return;
  // A subclass's constructor has settled it already.
  if (held.has(date)) return;
  for (const operand of operands) {
    const value = nanIn(operand);
    const tag = value === undefined ? 0 : tagOfNumber(value);
    if (value === undefined || (tag === 0 && operand === operand)) continue;
    if (!events.has(site))
      events.set(site, { ...AS_DATE, at: { ...site.place, generatedFile: site.traits.generatedFile } });
    if (operand !== operand && escapesIntoDate(value)) noteNumber(value, events.get(site) as Event, boundary);
    if (tag === 0) break;
    carryInto(date, value);
    return;
  }
  recordBirth(site, operands, boundary, wantsDetail(site) ? { infinityNote: note() } : undefined);
  carryInto(date, registry().core.float[0]);
}

/** The NaN for a Date that a setter has left invalid. */
function settleSetter(name: string, date: unknown, args: unknown[], boundary: Boundary): number {
  const earlier = nanOfDate(date);
  const number = args.find((value) => value !== value && tagOfNumber(value as number)) as number | undefined;
  const given = number ?? nanOfDate(args[0]);
  // The first cause stands, unless the Date was only asked to be invalid, or is set anew.
  const stands = given === undefined || (name !== "setTime" && !literalSiteOf(earlier ?? 0));
  if (earlier !== undefined && (stands || tagOfNumber(earlier) === tagOfNumber(given))) return earlier;
  if (number !== undefined && escapesIntoDate(number)) noteNumber(number, AS_DATE, boundary);
  const value = given ?? (host.throwsAtBirth ? Number.NaN : bornAtCaller(name, args, boundary));
  carryInto(date, value);
  return value;
}

/** Libraries call setters by a computed name, so they are watched here, and not only where they are called. */
export function observeSetters(prototype: object): void {
  for (const name of Object.getOwnPropertyNames(prototype).filter((key) => key.startsWith("set")))
    intercept(prototype, name, function set(method: Method, self: unknown, args: unknown[]): unknown {
      // Of a Date that untraced code made invalid, the setter is not the cause.
      const isOfUnknownCause = isInvalidDate(self) && !held.has(self);
      const time = Reflect.apply(method, self, args);
      if (time !== time) return isOfUnknownCause ? time : settleSetter(name, self, args, set);
      held.delete(self as object);
      return time;
    });
}
