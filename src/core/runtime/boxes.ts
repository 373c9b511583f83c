// Hands a box on through arithmetic, as hardware hands on a NaN.
import { createBox } from "../carriers/box.js";
import { occurrenceFor } from "../carriers/convert.js";
import { isBox } from "../carriers/deferred-object.js";
import { holdsNaN, payloadOfSlot } from "../carriers/slots.js";
import { isDeferred, raise } from "./raise.js";

/** Whether a formula hands the value on. Beside text it does not, and converting the box then raises. */
export function $isBox(value: unknown, ...joined: unknown[]): boolean {
  return isBox(value) && !joined.some((operand) => typeof operand === "string");
}

/** Takes a result that is a NaN, and the array and index of each element that went into it. */
export function $element(result: unknown, ...elements: unknown[]): unknown {
  for (let i = 0; i < elements.length; i += 2) {
    const [array, index] = [elements[i], elements[i + 1] as number];
    if (holdsNaN(array, index) && isDeferred(array[index], array, index))
      return createBox(occurrenceFor(payloadOfSlot(array, index)));
  }
  return result;
}

/** For a test such as `isNaN`, and for a guard's own words. */
export function $unboxed(value: unknown): unknown {
  return isBox(value) ? NaN : value;
}

/** Takes and returns a condition, where only a box raises. */
export function $notBox(site: string, value: unknown): unknown {
  if (isBox(value)) raise(site, $notBox, value);
  return value;
}
