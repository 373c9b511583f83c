// Describes the steps of a float expression, and splits the expression where a step's local would be read or
// written before the test for NaN at its end.
import type { Arithmetic } from "../binary/instructions.js";

export interface Step {
  readonly start: number;
  readonly end: number;
  readonly arithmetic: Arithmetic;
  /** The step that makes each operand, or `undefined` where it comes from outside the expression. */
  readonly operands: (Step | undefined)[];
  size: number;
  /** The step that takes its value. A root has none. */
  parent: Step | undefined;
  /** The local that its value also goes to, by the `local.tee` that follows it. */
  local: number | undefined;
  /** For each outside operand that is read from such a local, the step that set it. */
  rereads: (Step | undefined)[] | undefined;
}

/** A later read or write of a step's local. */
export interface Access {
  readonly position: number;
  readonly source: Step;
  /** The step that takes what was read as an operand, if any does. */
  reader: Step | undefined;
}

export function rootOf(step: Step): Step {
  return step.parent ? rootOf(step.parent) : step;
}

/** Until the root's test, the local holds a NaN with no tag. Only steps that the test redoes may see it. */
function isTooSoon({ position, source, reader }: Access): boolean {
  const root = rootOf(source);
  return position < root.end && (reader === undefined || rootOf(reader) !== root);
}

/** Gives a test of its own to each step whose local is accessed too soon. Each split may call for another. */
export function splitAtAccesses(accesses: readonly Access[]): void {
  for (let isSettled = false; !isSettled; ) {
    isSettled = true;
    for (const access of accesses) {
      const { source } = access;
      if (!source.parent || !isTooSoon(access)) continue;
      source.parent.operands[source.parent.operands.indexOf(source)] = undefined;
      source.parent = undefined;
      isSettled = false;
    }
  }
}
