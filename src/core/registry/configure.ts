import { describe } from "../../engine/describe.js";
import { assertInteger } from "../../engine/values.js";
import { registry } from "./registry.js";

const MAX_CAPACITY = 2 ** 24;

/** Sets how many recent occurrences stay exact. Shrinking keeps the newest. */
export function configure(options: { capacity?: number }): void {
  if (typeof options !== "object" || options === null) {
    throw new TypeError(`configure needs an object such as { capacity: 1000 }, not ${describe(options)}`);
  }
  const { capacity, ...rest } = options;
  const [unknown] = Object.keys(rest);
  if (unknown !== undefined) throw new TypeError(`configure has no option ${describe(unknown)}`);
  if (capacity === undefined) return;
  assertInteger(capacity, "capacity", 1, MAX_CAPACITY);
  registry().resize(capacity);
}

/** Lets go of all retained details. Values deferred before still give their kind. */
export function clear(): void {
  registry().clear();
}
