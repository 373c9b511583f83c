// Builds `deferring`, whose helpers return a failure as a NaN instead of throwing it.

import { createHelpers } from "../../generated/deferring.js";
import type { Carrier } from "../carriers/choice.js";
import { $deferring } from "../runtime/formulas.js";
import { deferFailureAmong } from "./failure.js";
import { type Markable, withMarker } from "./markers.js";
import { type Arithmetic, helpersWith } from "./operations.js";

/** With `carrier`, a formula that fails gives a box or a deferred object, which is exact on every engine. */
type Deferring = Arithmetic & Markable<[options?: { carrier?: Carrier }]>;

function createDeferring(): Deferring {
  const helpers = helpersWith(createHelpers, deferFailureAmong, "deferring");
  return Object.freeze(withMarker<Deferring>(helpers, "deferring", "operators", $deferring.operators));
}

/** The same arithmetic as `checked`, but a failure is returned as a deferred number. */
export const deferring: Deferring = /* @__PURE__ */ createDeferring();
