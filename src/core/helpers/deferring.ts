import { createHelpers } from "../../generated/deferring.js";
import { deferFailureAmong } from "./failure.js";
import { type Arithmetic, guardWith, sumPreciseWith } from "./operations.js";

function createDeferring(): Arithmetic {
  const sumPrecise = sumPreciseWith(deferFailureAmong, "deferring.sumPrecise");
  return Object.freeze(createHelpers(guardWith(deferFailureAmong), sumPrecise));
}

/** The same arithmetic as `checked`, but a failure is returned as a deferred number. */
export const deferring: Arithmetic = /* @__PURE__ */ createDeferring();
