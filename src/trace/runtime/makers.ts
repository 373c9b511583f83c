// The built-in functions that can make a NaN, so that a call to one is known under any name.
import type { Realm } from "./intercept.js";
import { state } from "./state.js";

export function learnBuiltIns({ Math: math, Number: number, Date: date }: Realm): void {
  const { builtIns } = state;
  for (const name of Object.getOwnPropertyNames(math)) {
    const member: unknown = Reflect.get(math, name);
    if (typeof member === "function") builtIns.set(member, `Math.${name}`);
  }
  builtIns.set(number, "Number").set(number.parseFloat, "parseFloat").set(number.parseInt, "parseInt");
  builtIns.set(date.parse, "Date.parse").set(date.UTC, "Date.UTC");
}
