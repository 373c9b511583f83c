// Reads what a value under test carries, and puts it into words.

import { failureIn } from "../core/carriers/convert.js";
import { kindOfFailure, resolved } from "../core/collections/collection.js";
import { membersOf } from "../core/collections/kind-sets.js";
import type { DeferredException } from "../core/exceptions/exception.js";
import { isException } from "../core/exceptions/inspect.js";
import { type ExceptionAtPath, inspectAll } from "../core/exceptions/inspect-all.js";

const MAX_TOLD = 5;

/** False for a plain NaN, and for the tracer's, so that a test passes traced as it does bare. */
export function isDeferred(value: unknown): boolean {
  return isException(value) && membersOf(kindOfFailure(resolved(failureIn(value)))).some(Boolean);
}

export function failuresOf(exception: DeferredException): DeferredException[] {
  return [exception, ...exception.others];
}

export function wordingOf(exception: DeferredException, limit = Infinity): string {
  const failures = failuresOf(exception);
  const told = failures.slice(0, limit).map(({ name, message }) => `${name}: ${message}`);
  return [...told, ...(failures.length > limit || exception.hasMore ? ["and more"] : [])].join("; ");
}

function lineOf({ path, exception }: ExceptionAtPath): string {
  const place =
    path.length > 0 ? ` at ${path.map((key) => (Object(key) === key ? "?" : String(key))).join(".")}` : "";
  const [frame] = exception.origin?.split("\n") ?? [];
  return `${place}: ${wordingOf(exception, MAX_TOLD)}${frame ? ` (deferred ${frame.trim()})` : ""}`;
}

/** A line for each deferred exception in the value, to go after a failed assertion's message. */
export function reasonsIn(value: unknown, role: string): string {
  let found: ExceptionAtPath[];
  try {
    found = inspectAll(value);
  } catch {
    // A getter of the program's may throw anything, which must not take the assertion's place.
    return "";
  }
  return found
    .filter(({ exception }) => exception.resolution !== "none" || exception.others.length > 0)
    .slice(0, MAX_TOLD)
    .map((one) => `\n${role} carries an exception${lineOf(one)}`)
    .join("");
}
