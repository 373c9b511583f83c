// Tests hand a `NaN` or an invalid Date to the code on purpose, and libraries return one by contract. So where tests
// run, a literal matters only if an assertion fails on it, or if it is a package's and reaches the user's own source.
import { isPackageConstant, isUsersSpot } from "../../model/owners.js";
import type { Rule } from "../rule.js";
import { failedAnAssertion } from "../rule.js";

export const literalInTest: Rule = {
  verdict: "harmless",
  remark: "meant: a literal, in a test run",
  applies(use, site, { isTestFile }) {
    if (!use.isUnderTest || failedAnAssertion(site)) return false;
    if (isPackageConstant(site)) return !isUsersSpot(use) || isTestFile?.(use.file) === true;
    return (
      site.isConstant === true || (site.isOfConstants === true && isTestFile?.(site.place.file) === true)
    );
  },
};
