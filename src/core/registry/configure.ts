import { describe } from "../engine/describe.js";
import { assertInteger, assertThat } from "../engine/values.js";
import type { DeferredException } from "../exceptions/exception.js";
import { observers } from "../exceptions/resolve.js";
import { registry } from "./registry.js";

const MAX_CAPACITY = 2 ** 24;

/** What is left out stays as it was. */
export function configure(options: {
  /** How many recent occurrences stay exact. Shrinking keeps the newest. */
  capacity?: number;
  /** Takes each warning of the `"untagged": "warn"` setting. `undefined` gives them back to `console.warn`. */
  onUntagged?: ((exception: DeferredException) => void) | undefined;
}): void {
  assertThat(typeof options === "object" && options !== null, "configure: options", "an object", options);
  const { capacity, onUntagged, ...rest } = options;
  const [unknown] = Object.keys(rest);
  if (unknown !== undefined) throw new TypeError(`configure has no option ${describe(unknown)}`);
  assertThat(
    onUntagged === undefined || typeof onUntagged === "function",
    "onUntagged",
    "a function",
    onUntagged,
  );
  if (capacity !== undefined) {
    assertInteger(capacity, "capacity", 1, MAX_CAPACITY);
    registry().resize(capacity);
  }
  if ("onUntagged" in options) observers.untagged = onUntagged;
}

/** Lets go of all retained details. Values deferred before still give their kind. */
export function clear(): void {
  registry().clear();
}
