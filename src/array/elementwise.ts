// Runs an elementwise operation one element at a time, and deals with each result that is not finite.
import { type FloatArray, isNarrow } from "../core/carriers/slots.js";
import { crossedBounds, fails, failsAmong } from "../core/helpers/operations.js";
import type { Formula, Operand } from "./loop-types.js";

export interface Job {
  /** The scalar helper's name. */
  readonly operation: string;
  readonly formula: Formula;
  /** At least one is an array. */
  readonly operands: readonly Operand[];
  readonly out: FloatArray;
}

/** What to do with a failed element: raise, or write a NaN to `out`. */
export interface Policy {
  /** `source[index]` is a NaN. */
  onException(source: FloatArray, index: number): void;
  onFailure(operation: string, operands: number[], result: number, index: number): void;
}

export function isArray(operand: Operand): operand is FloatArray {
  return ArrayBuffer.isView(operand);
}

/** The first of the arrays whose element is a NaN. */
export function exceptionAmong(operands: readonly Operand[], index: number): FloatArray | undefined {
  for (const operand of operands) if (isArray(operand) && Number.isNaN(operand[index])) return operand;
  return undefined;
}

function settle({ operation, operands, out }: Job, policy: Policy, index: number, exact: number): void {
  const source = exceptionAmong(operands, index);
  if (source) return void policy.onException(source, index);
  let values = operands.map((operand) => (isArray(operand) ? operand[index] : operand));
  const [a, b, c] = values;
  if (operation === "clamp" && b > c) throw crossedBounds(b, c);
  if (operation === "axpy") {
    if (fails(a * b, a, b)) return void policy.onFailure("mul", [a, b], a * b, index);
    values = [a * b, c];
  }
  const result = isNarrow(out) ? Math.fround(exact) : exact;
  if (result === exact && !failsAmong(result, values)) out[index] = result;
  else policy.onFailure(operation === "axpy" ? "add" : operation, values, result, index);
}

/** A result, and up to three operands. */
const cells = new Float64Array(4);

export function runElements(job: Job, policy: Policy, start: number, end: number): void {
  const { formula, operands, out } = job;
  const loop = isNarrow(out) ? formula.narrow : formula.wide;
  for (let index = start; index < end; index++) {
    index = loop(operands, out, index, end, cells);
    if (index < end) settle(job, policy, index, cells[0]);
  }
}
