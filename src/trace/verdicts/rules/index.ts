// Lists the rules that decide whether a use of a NaN matters. The first that applies gives the verdict, and a
// use to which none applies is harmless.

import type { Rule } from "../rule.js";
import { escaped } from "./escaped.js";
import { expectedByTest } from "./expected-by-test.js";
import { literalInTest } from "./literal-in-test.js";
import { paddingInTest } from "./padding-in-test.js";
import { quotedInRefusal } from "./quoted-in-refusal.js";
import { raisedAndCaught } from "./raised-and-caught.js";
import { untagged } from "./untagged.js";
import { usedByUser } from "./used-by-user.js";
import { usedWhereItThrew } from "./used-where-it-threw.js";

export const RULES: readonly Rule[] = [
  literalInTest,
  paddingInTest,
  expectedByTest,
  raisedAndCaught,
  quotedInRefusal,
  untagged,
  escaped,
  usedByUser,
  usedWhereItThrew,
];
