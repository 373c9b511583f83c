// Builds `deferring`, whose helpers return a failure as a NaN instead of throwing it.

import { createHelpers } from "../../generated/deferring.js";
import type { Carrier } from "../carriers/choice.js";
import { $deferring } from "../runtime/formulas.js";
import { assertOperands, deferFirstAmong } from "./failure.js";
import { type Markable, withMarker } from "./markers.js";
import { type Arithmetic, type Fail, helpersWith } from "./operations.js";

/** With `carrier`, a formula that fails gives a box or a deferred object, which is exact on every engine. */
export type Deferring = Arithmetic & Markable<[options?: { carrier?: Carrier }]>;

const deferFailureAmong: Fail = (boundary, name, result, operands) => {
  assertOperands("deferring", name, operands, boundary);
  return deferFirstAmong(boundary, name, result, operands);
};

function createDeferring(): Deferring {
  const helpers = helpersWith(createHelpers, deferFailureAmong, "deferring");
  return Object.freeze(withMarker<Deferring>(helpers, "deferring", "operators", $deferring.operators));
}

/** The same arithmetic as `checked`, but a failure is returned as a deferred number. */
export const deferring: Deferring = /* @__PURE__ */ createDeferring();
