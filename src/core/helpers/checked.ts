import { createHelpers } from "../../generated/checked.js";
import { failureAmong } from "./failure.js";
import { type Arithmetic, type Binary, type Fail, helpersWith, type Unary } from "./operations.js";
import { type Markable, withOperators } from "./operators.js";

type Comparison = (a: number, b: number) => boolean;

export type Checked = Arithmetic &
  Markable &
  Readonly<Record<"lt" | "le" | "gt" | "ge", Comparison>> & {
    /** -1, 0 or 1, for sorting. The two zeros are equal. */
    readonly compare: Binary;
    /** `x | 0`. */
    readonly toInt32: Unary;
  };

const raise: Fail = (boundary, name, result, operands) => {
  throw failureAmong(boundary, name, result, operands);
};

function createChecked(): Checked {
  return Object.freeze(withOperators(helpersWith(createHelpers, raise, "checked"), "checked"));
}

/** Arithmetic that raises an operand's exception, or a new one, where the plain form gives NaN or overflows. */
export const checked: Checked = /* @__PURE__ */ createChecked();
