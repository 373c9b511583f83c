// The slow path of the scalar helpers: decides what went wrong, out of line.

import { POLES } from "../../generated/operations.js";
import { freshPayload } from "../carriers/convert.js";
import { isBox, occurrenceOfObject } from "../carriers/deferred-object.js";
import { numberOfPayload } from "../carriers/slots.js";
import { describe } from "../engine/describe.js";
import { assertThat, listOf } from "../engine/values.js";
import { divisionByZero, invalidOperation, type OperationDetails, overflow } from "../exceptions/built-in.js";
import { contextFor, recordAsNumber } from "../exceptions/define.js";
import { exceptionOf, isException } from "../exceptions/inspect.js";
import { exactException, type Use } from "../exceptions/resolve.js";
import type { Boundary } from "../exceptions/stack.js";
import type { Kind, Occurrence } from "../registry/occurrence.js";

/** The kind of failure for a result that is not finite, from operands that are not NaN. */
export function failureKind(operation: string, operands: readonly number[], result: number): Kind {
  if (result !== result) return invalidOperation;
  if (operation === "div") return operands[1] === 0 ? divisionByZero : overflow;
  if (operation === "pow") return operands[0] === 0 ? divisionByZero : overflow;
  return POLES.includes(operation) ? divisionByZero : overflow;
}

const MAX_OPERANDS_KEPT = 64;
/** A message shows eight, and marks that there are more. */
const SAMPLE_SIZE = 9;

/** Of a long list, the extremes, which caused the failure, and then the first few. Details outlive the call. */
function detailsFor(operation: string, operands: readonly number[]): OperationDetails {
  if (operands.length <= MAX_OPERANDS_KEPT) return { operation, operands };
  const extremes = [Math.max, Math.min].map((pick) => operands.reduce((a, b) => pick(a, b)));
  return { operation, operands: [...extremes, ...operands.slice(0, SAMPLE_SIZE - extremes.length)] };
}

/** A failure that an operation has just made. */
export function freshOccurrence(
  operation: string,
  operands: readonly number[],
  result: number,
  boundary: Boundary | undefined,
): Occurrence {
  const kind = failureKind(operation, operands, result);
  return { kind, details: detailsFor(operation, operands), context: boundary && contextFor(kind, boundary) };
}

/** The exception for a failure that happens where it is raised, and so was never deferred. */
export function freshException(
  operation: string,
  operands: readonly number[],
  result: number,
  use: Use,
): Error {
  return exactException(freshOccurrence(operation, operands, result, use.boundary), use);
}

export function assertOperands(
  namespace: string,
  operation: string,
  operands: unknown[],
  boundary: Boundary,
): void {
  const position = operands.findIndex((operand) => typeof operand !== "number" && !isException(operand));
  if (position < 0) return;
  const error = new TypeError(
    `${namespace}.${operation}: operand ${position + 1} is ${describe(operands[position])}, not a number`,
  );
  Error.captureStackTrace?.(error, boundary);
  throw error;
}

/** What a checked helper throws. `result` matters only where every operand is a number other than NaN. */
export function failureAmong(
  boundary: Boundary,
  operation: string,
  result: number,
  operands: unknown[],
): Error {
  const use = { boundary, operation };
  const position = operands.findIndex(isException);
  if (position >= 0) return exceptionOf(operands[position], use);
  assertOperands("checked", operation, operands, boundary);
  return freshException(operation, operands as number[], result, use);
}

/** What a deferring helper returns in place of throwing. */
export function deferFirstAmong(
  boundary: Boundary,
  operation: string,
  result: number,
  operands: unknown[],
): number {
  for (const operand of operands) {
    if (operand !== operand || isBox(operand)) return operand as number;
    const occurrence = occurrenceOfObject(operand);
    if (occurrence) return numberOfPayload(freshPayload(occurrence));
  }
  const { kind, details, context } = freshOccurrence(operation, operands as number[], result, boundary);
  return recordAsNumber(kind, details, context);
}

// V8 drops the payload of a NaN in an array of doubles, as a literal would be. A rest parameter keeps it.

export function failure(
  boundary: Boundary,
  operation: string,
  result: number,
  ...operands: unknown[]
): Error {
  return failureAmong(boundary, operation, result, operands);
}

export function listOperands(caller: string, values: Iterable<number>): number[] {
  assertThat(
    typeof values?.[Symbol.iterator] === "function",
    `${caller}: values`,
    "an iterable of numbers",
    values,
  );
  return listOf(values) as number[];
}
