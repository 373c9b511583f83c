// Keeps what a report needs of an operand, and nothing more of the program's.

import { typedArrayName } from "../../../core/engine/describe.js";
import { isObject } from "../../../core/engine/values.js";
import { isProxy } from "../host.js";

/** More than a report shows. */
const MAX_TEXT = 200;
/** V8 makes a string from this length on a view of the one that it was cut from. */
const SHORTEST_VIEW = 13;

const ARRAY: unknown = Object.freeze([]);
const OBJECT: unknown = Object.freeze({});
const FUNCTION = (): void => undefined;

/** An object gives way to an empty one that is described alike. */
function detached(operand: unknown): unknown {
  // Joining and then cutting makes a copy.
  if (typeof operand === "string")
    return operand.length < SHORTEST_VIEW ? operand : ` ${operand.slice(0, MAX_TEXT)}`.slice(1);
  if (!isObject(operand)) return operand;
  if (typeof operand === "function") return FUNCTION;
  const type = typedArrayName(operand);
  return type
    ? new (Reflect.get(globalThis, type))(0)
    : !isProxy(operand) && Array.isArray(operand)
      ? ARRAY
      : OBJECT;
}

const mayHoldMore = (operand: unknown): boolean => typeof operand === "string" || isObject(operand);

export function detachedOperands(operands: readonly unknown[]): readonly unknown[] {
  return operands.some(mayHoldMore) ? operands.map(detached) : operands;
}

/** The objects among them, for as long as the program keeps those. workerd has no `WeakRef`. */
export function weakly(operands: readonly unknown[]): (WeakRef<object> | undefined)[] | undefined {
  if (typeof WeakRef === "undefined" || !operands.some(isObject)) return undefined;
  return operands.map((operand) => (isObject(operand) ? new WeakRef(operand) : undefined));
}
