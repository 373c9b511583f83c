// Hands an exception on through a function of `Math` that would drop it.
import { isBox } from "../carriers/deferred-object.js";
import type { Callback } from "./built-ins.js";
import { isDeferred, siteOf } from "./raise.js";

/** Calls `Math.max` or its kin with the values of a spread. */
export function $passOn(site: string, values: unknown[], compute: Callback, handsOnBoxes?: boolean): unknown {
  const box = handsOnBoxes && values.find(isBox);
  if (box) return box;
  const result = Reflect.apply(compute, Math, values);
  for (const value of values)
    if (value !== value && (!siteOf(site).isLenient || isDeferred(value))) return value;
  return result;
}
