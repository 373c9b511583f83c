import { createHelpers } from "../../generated/deferring.js";
import { deferFailureAmong } from "./failure.js";
import { type Arithmetic, guardWith, sumPreciseWith } from "./operations.js";
import { type Markable, withOperators } from "./operators.js";

function createDeferring(): Arithmetic & Markable {
  const sumPrecise = sumPreciseWith(deferFailureAmong, "deferring.sumPrecise");
  return Object.freeze(withOperators(createHelpers(guardWith(deferFailureAmong), sumPrecise), "deferring"));
}

/** The same arithmetic as `checked`, but a failure is returned as a deferred number. */
export const deferring: Arithmetic & Markable = /* @__PURE__ */ createDeferring();
