// Prepares the error that `--trap` or `--throw` throws into a program that does not expect it.
import { type DeferredException, defineHidden } from "../../../core/exceptions/exception.js";
import { noteGap } from "../gaps.js";

const WAS_THROWN =
  "A NaN's exception was thrown into the program. If that caught it, it may have skipped work or tests.";

/** Notes the throw, since the program may swallow the error. */
export function aboutToThrow(error: DeferredException): DeferredException {
  noteGap({ type: "gap", isThrow: true, reason: WAS_THROWN });
  // uvu takes any error's `details` for text, and drops the rest of a suite if it cannot split that into lines.
  // A birth's details are made for this error alone, unlike those of the program's own exceptions.
  if (error.name === "TracedNaN" && error.details) defineHidden(error.details as object, "split", () => []);
  return error;
}
