// Builds `unchecked`, whose marker turns off the markers around it.
import { withMarker } from "./markers.js";

export interface Unchecked {
  /** As the first statement of a block or function, turns off the markers around it. It must be compiled. */
  readonly operators: () => void;
}

function createUnchecked(): Unchecked {
  return Object.freeze(withMarker<Unchecked>({}, "unchecked", "operators"));
}

export const unchecked: Unchecked = /* @__PURE__ */ createUnchecked();
