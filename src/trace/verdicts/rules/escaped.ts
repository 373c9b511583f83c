// This rule reports a NaN that escaped: as text, JSON, a Date, a failed assertion or a page's value.

import { fateOf } from "../../model/events.js";
import type { Rule } from "../rule.js";

export const escaped: Rule = {
  verdict: "fact",
  applies: (use) => fateOf(use) === "escaped",
};
