// Builds `collecting`, which is `deferring` with one more rule: where failures meet, the result keeps them all.

import { createHelpers } from "../../generated/collecting.js";
import { carrierOf } from "../carriers/choice.js";
import { type Failure, failureIn } from "../carriers/convert.js";
import { isBox } from "../carriers/deferred-object.js";
import { collect } from "../collections/collection.js";
import { isException } from "../exceptions/inspect.js";
import { $collecting } from "../runtime/formulas.js";
import type { Deferring } from "./deferring.js";
import { assertOperands, deferFirstAmong } from "./failure.js";
import { withMarker } from "./markers.js";
import { type Fail, helpersWith } from "./operations.js";

const collectAmong: Fail = (boundary, name, result, operands) => {
  // Most calls that come here add a healthy number to a total that has failed.
  const a = operands[0];
  const b = operands[1];
  if (operands.length === 2 && typeof a === "number" && typeof b === "number" && (a === a) !== (b === b))
    return a === a ? b : a;
  assertOperands("collecting", name, operands, boundary);
  const failures: Failure[] = [];
  for (const operand of operands) if (isException(operand)) failures.push(failureIn(operand));
  if (failures.length < 2) return deferFirstAmong(boundary, name, result, operands);
  return carrierOf(collect(failures), operands.some(isBox) ? "boxed" : "number");
};

function createCollecting(): Deferring {
  const helpers = helpersWith(createHelpers, collectAmong, "collecting");
  return Object.freeze(withMarker<Deferring>(helpers, "collecting", "operators", $collecting.operators));
}

/** The same arithmetic as `deferring`, but a result's exception lists every other failure behind it in `others`. */
export const collecting: Deferring = /* @__PURE__ */ createCollecting();
