// Watches the properties of a page that can give a NaN.

import type { Method } from "../../../trace/runtime/intercept.js";
import { intercept, isNew } from "../../../trace/runtime/intercept.js";
import { tagOfNumber } from "../../../trace/runtime/sites/births.js";
import { bornAtCaller } from "../../../trace/runtime/sites/caller-births.js";
import { prototypeOf } from "./names.js";

/** A page's properties that are NaN while there is no number: the class, the property, and the one that says why. */
const GETTERS = [
  ["HTMLInputElement", "valueAsNumber", "value"],
  ["HTMLMediaElement", "duration", "currentSrc"],
] as const;

export function observeGetters(): void {
  for (const [className, name, cause] of GETTERS) {
    const prototype = prototypeOf(className);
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
