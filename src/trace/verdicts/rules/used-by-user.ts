// This rule reports a use if the NaN was born or used in the user's own files. What a package does with its
// own NaNs is its own affair.

import { isUsersBirth, isUsersSpot } from "../../model/owners.js";
import type { Rule } from "../rule.js";

export const usedByUser: Rule = {
  verdict: "fact",
  applies: (use, site) => isUsersSpot(use) || isUsersBirth(site),
};
