// Watches the properties of a page that can give a NaN.

import { interceptAccessor } from "../../../trace/runtime/intercept.js";
import { tagOfNumber } from "../../../trace/runtime/sites/births.js";
import { bornAtCaller } from "../../../trace/runtime/sites/caller-births.js";
import { nativeGetter, prototypeOf } from "./names.js";

/** A page's properties that are NaN while there is no number: the class, the property, and the one that says why. */
const GETTERS = [
  ["HTMLInputElement", "valueAsNumber", "value"],
  ["HTMLMediaElement", "duration", "currentSrc"],
] as const;

export function observeGetters(): void {
  for (const [className, name, cause] of GETTERS) {
    const prototype = prototypeOf(className);
    const causeOf = nativeGetter(prototype, cause);
    interceptAccessor(prototype, name, "get", function read(get, self): unknown {
      const value = get.call(self);
      return value === value || tagOfNumber(value as number)
        ? value
        : bornAtCaller(name, [causeOf(self)], read);
    });
  }
}
