// Builds `checked`, whose helpers throw when they meet a NaN or make one.
import { createHelpers } from "../../generated/checked.js";
import { $checked } from "../runtime/formulas.js";
import { failureAmong } from "./failure.js";
import { type Markable, usesRuntime, withMarker } from "./markers.js";
import { type Arithmetic, type Binary, type Fail, helpersWith, type Unary } from "./operations.js";

type Comparison = (a: number, b: number) => boolean;

export type Checked = Arithmetic &
  Markable &
  Readonly<Record<"lt" | "le" | "gt" | "ge", Comparison>> & {
    /**
     * As the first statement of a block, function or module, raises where a NaN is ordered, or becomes an integer,
     * text or a Date. Arithmetic stays as written. With `strict`, a deferred exception also raises as a condition,
     * and with `"all"`, any NaN does. With `carrier: "boxed"`, arithmetic hands a box on. It must be compiled.
     */
    readonly uses: (options?: { strict?: boolean | "all"; carrier?: "number" | "boxed" }) => void;
    /** -1, 0 or 1, for sorting. The two zeros are equal. */
    readonly compare: Binary;
    /** `x | 0`. */
    readonly toInt32: Unary;
  };

const raise: Fail = (boundary, name, result, operands) => {
  throw failureAmong(boundary, name, result, operands);
};

function createChecked(): Checked {
  const helpers = helpersWith(createHelpers, raise, "checked");
  withMarker(helpers, "checked", "operators", $checked.operators);
  return Object.freeze(withMarker<Checked>(helpers, "checked", "uses", usesRuntime));
}

/** Arithmetic that raises an operand's exception, or a new one, where the plain form gives NaN or overflows. */
export const checked: Checked = /* @__PURE__ */ createChecked();
