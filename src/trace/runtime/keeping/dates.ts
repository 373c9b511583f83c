// An invalid Date holds a NaN with no payload, so its tag is kept beside it, and given back by its methods.
import type { Boundary } from "../../../core/exceptions/stack.js";
import { registry } from "../../../core/registry/registry.js";
import { intercept, isNew, observe } from "../intercept.js";
import { literalSiteOf, recordBirth, tagOfNumber } from "../sites/births.js";
import { AS_DATE, AS_JSON, AS_TEXT } from "../sites/events.js";
import { type Event, noteNumber } from "../sites/fates.js";
import { type Site, state } from "../state.js";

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
    } else if (/^set(Time|.*Year)$/.test(name)) {
      // Only these can make it valid again.
      intercept(prototype, name, (method, self, args) => {
        const time = Reflect.apply(method, self, args);
        if (time === time) held.delete(self as object);
        return time;
      });
    } else if (name.startsWith("to")) {
      observe(prototype, [name], (self, _args, boundary) => {
        const value = nanOfDate(self);
        if (value !== undefined) noteNumber(value, name === "toJSON" ? AS_JSON : AS_TEXT, boundary);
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

/** Takes what `new Date(...operands)` made. */
export function settleDate(site: Site, operands: unknown[], date: unknown, boundary: Boundary): void {
  if (!isInvalidDate(date) || state.throwsAtBirth) return;
  for (const operand of operands) {
    const value = operand === operand ? nanOfDate(operand) : (operand as number);
    const tag = value === undefined ? 0 : tagOfNumber(value);
    if (value === undefined || (tag === 0 && operand === operand)) continue;
    // `new Date(NaN)` is how an invalid Date is asked for. It is followed from there.
    const isAskedFor = literalSiteOf(value) !== undefined;
    if (!events.has(site))
      events.set(site, { ...AS_DATE, at: { ...site.place, generatedFile: site.traits.generatedFile } });
    if (operand !== operand && !isAskedFor) noteNumber(value, events.get(site) as Event, boundary);
    if (tag === 0) break;
    carryInto(date, value);
    return;
  }
  recordBirth(site, operands, boundary);
  carryInto(date, registry().core.float[0]);
}
