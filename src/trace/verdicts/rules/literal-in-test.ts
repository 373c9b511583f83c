// Tests hand a `NaN` to the code on purpose, and libraries return one by contract. So where tests run, a
// literal matters only if an assertion fails on it.
import type { Rule } from "../rule.js";

export const literalInTest: Rule = {
  verdict: "harmless",
  remark: "meant: a literal, in a test run",
  applies: ({ isUnderTest }, { isConstant, uses }) =>
    isUnderTest === true && isConstant === true && !uses.some(({ kind }) => kind === "assertion"),
};
