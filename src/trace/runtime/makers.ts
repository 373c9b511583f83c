// Registers the built-in functions that can make a NaN, so that a call to one is known under any name.

import { threadWide } from "../../core/thread-wide.js";
import type { Realm } from "./intercept.js";

/** `Math`'s functions and the parsers, of every realm, by name. */
export const makers: WeakMap<object, string> = threadWide("makers", () => new WeakMap());

export function learnBuiltIns(realm: Realm): void {
  const { Math: math, Number: number, Date: date } = realm;

  for (const name of Object.getOwnPropertyNames(math)) {
    const member: unknown = Reflect.get(math, name);
    if (typeof member === "function") makers.set(member, `Math.${name}`);
  }
  makers.set(number, "Number").set(number.parseFloat, "parseFloat").set(number.parseInt, "parseInt");
  makers.set(date.parse, "Date.parse").set(date.UTC, "Date.UTC");
}
