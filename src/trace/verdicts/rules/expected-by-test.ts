// A site whose NaN a passing assertion expects makes it by design, as for the hue of grey, and the code around it
// may compare it. An escape is meant only if it was of the very NaNs that were expected.

import { fateOf } from "../../model/events.js";
import type { Rule } from "../rule.js";
import { failedAnAssertion } from "../rule.js";

export const expectedByTest: Rule = {
  verdict: "harmless",
  remark: "meant: a passing assertion expects it",
  applies: (use, site) =>
    site.expected !== undefined &&
    !failedAnAssertion(site) &&
    (fateOf(use) === "used" || site.expected === "all that escaped"),
};
