// Encoders mask the character past the end of a text to pad it, and their tests feed them short text on purpose.
// So where tests run, that is meant.
import type { Rule } from "../rule.js";

export const paddingInTest: Rule = {
  verdict: "harmless",
  remark: "meant: padding, in a test run",
  applies: ({ isUnderTest, kind }) => isUnderTest === true && kind === "padded",
};
