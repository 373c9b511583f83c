import { createHelpers } from "../../generated/deferring.js";
import { deferFailureAmong } from "./failure.js";
import { type Arithmetic, helpersWith } from "./operations.js";
import { type Markable, withOperators } from "./operators.js";

function createDeferring(): Arithmetic & Markable {
  return Object.freeze(
    withOperators(helpersWith(createHelpers, deferFailureAmong, "deferring"), "deferring"),
  );
}

/** The same arithmetic as `checked`, but a failure is returned as a deferred number. */
export const deferring: Arithmetic & Markable = /* @__PURE__ */ createDeferring();
