// Registers the built-in functions that can make a NaN, so that a call to one is known under any name. It
// also watches Date's setters, and the properties of a page that can give a NaN.
import { intercept, isNew, type Method, type Realm } from "./intercept.js";
import { bornAtCaller } from "./keeping/caller-births.js";
import { observeSetters } from "./keeping/dates.js";
import { quietGet } from "./quiet-get.js";
import { tagOfNumber } from "./sites/births.js";
import { state } from "./state.js";

/** A page's properties that are NaN while there is no number: the class, the property, and the one that says why. */
const GETTERS = [
  ["HTMLInputElement", "valueAsNumber", "value"],
  ["HTMLMediaElement", "duration", "currentSrc"],
] as const;

function observeGetters(realm: Realm): void {
  for (const [className, name, cause] of GETTERS) {
    const prototype = quietGet(Reflect.get(realm, className), "prototype") as object | undefined;
    const descriptor = prototype && Object.getOwnPropertyDescriptor(prototype, name);
    if (!descriptor?.get || !isNew(descriptor.get)) continue;
    const getCause = Object.getOwnPropertyDescriptor(prototype, cause)?.get;
    intercept(descriptor, "get", function read(get: Method, self: unknown): unknown {
      const value = get.call(self);
      if (value === value || tagOfNumber(value as number)) return value;
      return bornAtCaller(name, [getCause?.call(self)], read);
    });
    Reflect.defineProperty(prototype as object, name, descriptor);
  }
}

export function learnBuiltIns(realm: Realm): void {
  const { Math: math, Number: number, Date: date } = realm;
  if (isNew(date)) observeSetters(date.prototype);
  observeGetters(realm);
  const { builtIns } = state;
  for (const name of Object.getOwnPropertyNames(math)) {
    const member: unknown = Reflect.get(math, name);
    if (typeof member === "function") builtIns.set(member, `Math.${name}`);
  }
  builtIns.set(number, "Number").set(number.parseFloat, "parseFloat").set(number.parseInt, "parseInt");
  builtIns.set(date.parse, "Date.parse").set(date.UTC, "Date.UTC");
}
