// This rule excuses a NaN that the program tested for, and refused with an error that quotes it, unless
// nothing caught the error. What was thrown without a stack may have been that error.
import { isInside } from "../../model/records.js";
import type { Rule } from "../rule.js";

export const quotedInRefusal: Rule = {
  verdict: "harmless",
  remark: "meant: tested for, and quoted in an error that was caught",
  applies: ({ refusal }, _site, { crashes = [] }) =>
    refusal !== undefined &&
    !crashes.some(({ spots }) => spots.length === 0 || spots.some((spot) => isInside(spot, refusal))),
};
