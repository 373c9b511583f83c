// An exception that the program deferred is there to be raised. It has been handled, unless that ended the program
// or failed a test.
import type { Rule } from "../rule.js";

export const raisedAndCaught: Rule = {
  verdict: "harmless",
  remark: "meant: raised, and caught",
  applies: ({ kind, file, line }, { exception, testOutcome }, { crashes = [] }) =>
    kind === "raised" &&
    exception !== undefined &&
    testOutcome !== "failed" &&
    !crashes.some(
      ({ spots }) => spots.length === 0 || spots.some((spot) => spot.file === file && spot.line === line),
    ),
};
