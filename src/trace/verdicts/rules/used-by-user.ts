// This rule reports a use if the NaN was born or used in the user's own files. What a package does with its
// own NaNs is its own affair.
import { isOwn, isOwnSite } from "../../records.js";
import type { Rule } from "../rule.js";

export const usedByUser: Rule = {
  verdict: "fact",
  applies: (use, site) => isOwn(use) || isOwnSite(site),
};
