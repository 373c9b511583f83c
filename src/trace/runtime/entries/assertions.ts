// Looks for NaNs in the values that a failed assertion was given, and records each as an escape.
import type { Location } from "../../../rewrite/locator.js";
import { noteWithin, type Reach } from "../interceptors/nested-values.js";
import { quietGet } from "../quiet-get.js";
import { escalateUses } from "../sites/uses.js";
import type { Files, Handler } from "./handler.js";
import { spotOf } from "./value-paths.js";

const ASSERTED: Reach = { depth: 6, items: 10_000 };

function isAssertionError(error: unknown): boolean {
  const names = [quietGet(error, "name"), quietGet(quietGet(error, "constructor"), "name")];
  return names.some((name) => typeof name === "string" && name.includes("Assert"));
}

export function assertionHandler(location: Location, lastLine: number, files: Files): Handler {
  const event = {
    kind: "assertion",
    at: spotOf(location, files),
    isFatal: true,
  } as const;
  return (values, boundary) => {
    const error = values.pop();
    if (!isAssertionError(error)) return;
    // What a promise gave is known only to the error.
    values.push(quietGet(error, "actual"), quietGet(quietGet(error, "matcherResult"), "actual"));
    for (const value of values) noteWithin(value, event, ASSERTED, boundary);
    escalateUses(event, lastLine);
  };
}
