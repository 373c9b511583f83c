// The slow path of the scalar helpers: decides what went wrong, out of line.

import { freshPayload } from "../carriers/convert.js";
import { isBox, occurrenceOfObject } from "../carriers/deferred-object.js";
import { numberOfPayload } from "../carriers/slots.js";
import { describe } from "../engine/describe.js";
import { assertThat, listOf } from "../engine/values.js";
import { divisionByZero, invalidOperation, overflow } from "../exceptions/built-in.js";
import { contextFor, recordAsNumber } from "../exceptions/define.js";
import { exceptionOf, isException } from "../exceptions/inspect.js";
import { exactException, type Use } from "../exceptions/resolve.js";
import type { Boundary } from "../exceptions/stack.js";
import type { Kind } from "../registry/occurrence.js";

/** Operations whose every infinity from finite operands is a pole. */
const POLES: readonly string[] = ["log", "log2", "log10", "log1p", "atanh"];

/** The kind of failure for a result that is not finite, from operands that are not NaN. */
export function failureKind(operation: string, operands: readonly number[], result: number): Kind {
  if (result !== result) return invalidOperation;
  if (operation === "div") return operands[1] === 0 ? divisionByZero : overflow;
  if (operation === "pow") return operands[0] === 0 ? divisionByZero : overflow;
  return POLES.includes(operation) ? divisionByZero : overflow;
}

/** The exception for a failure that happens where it is raised, and so was never deferred. */
export function freshException(
  operation: string,
  operands: readonly number[],
  result: number,
  use: Use,
): Error {
  const kind = failureKind(operation, operands, result);
  const context = use.boundary && contextFor(kind, use.boundary);
  return exactException({ kind, details: { operation, operands }, context }, use);
}

function operandError(
  namespace: string,
  operation: string,
  operands: unknown[],
  boundary: Boundary,
): Error | undefined {
  const position = operands.findIndex((operand) => typeof operand !== "number" && !isException(operand));
  if (position < 0) return undefined;
  const error = new TypeError(
    `${namespace}.${operation}: operand ${position + 1} is ${describe(operands[position])}, not a number`,
  );
  Error.captureStackTrace?.(error, boundary);
  return error;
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
  return (
    operandError("checked", operation, operands, boundary) ??
    freshException(operation, operands as number[], result, use)
  );
}

/** What a deferring helper returns in place of throwing. */
export function deferFailureAmong(
  boundary: Boundary,
  operation: string,
  result: number,
  operands: unknown[],
): number {
  const error = operandError("deferring", operation, operands, boundary);
  if (error) throw error;
  for (const operand of operands) {
    if (operand !== operand || isBox(operand)) return operand as number;
    const occurrence = occurrenceOfObject(operand);
    if (occurrence) return numberOfPayload(freshPayload(occurrence));
  }
  const kind = failureKind(operation, operands as number[], result);
  return recordAsNumber(kind, { operation, operands }, contextFor(kind, boundary));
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
