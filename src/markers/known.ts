// Works out what is certain of an operation's result, so that compiled code can leave out tests.
import { isBitwise, isOrdering } from "../rewrite/syntax.js";
import { isStep, type Leaf, type Step, type Value } from "./formula.js";
import type { Arithmetic } from "./region.js";

/** A BigInt cannot be mixed with a number, so one number settles the type of any operator but `+`. */
function isNumber(value: Value): boolean {
  if (!isStep(value)) return value.known === "number" || value.known === "ordinary";
  const { operation, operands } = value;
  if (isOrdering(operation) || operation === "join") return false;
  if (operation === "+") return operands.every(isNumber);
  return (/^\w/.test(operation) && operation !== "neg" && operation !== "numeric") || operands.some(isNumber);
}

/** What is certain of a step's result, whichever path gave it. It saves later steps their tests. */
export function knownOfResult(step: Step, mode: Arithmetic["mode"]): Leaf["known"] {
  if (step.operation === "join") return "text";
  if (!isNumber(step)) return undefined;
  // What defers may hand on a box.
  return mode === "checked" || isBitwise(step.operation) ? "ordinary" : undefined;
}
