// Reduces an array to one number (sum, mean, min, max or dot), raising if it fails.
// Element i goes to lane i mod 8, in order; then the upper half of the lanes is added to the lower, until
// one is left. Every path keeps that order, and so gives the same bits.

import type { FloatArray } from "../core/carriers/slots.js";
import type { ExceptionClass } from "../core/exceptions/exception.js";
import { exceptionAt } from "../core/exceptions/inspect.js";
import type { Use } from "../core/exceptions/resolve.js";
import { freshException } from "../core/helpers/failure.js";
import { type Binary, fails } from "../core/helpers/operations.js";
import { kindsToSkip, type SkipOptions, sift } from "./kinds.js";
import { loopFor } from "./paths.js";
import { nextException } from "./scan.js";
import { assertAlike, assertOperand, type SameWidth } from "./validate.js";
import {
  arenaOf,
  commonWorkspace,
  endOfBlocks,
  LANE_COUNT,
  LANES_ADDRESS,
  type Workspace,
} from "./workspace.js";

// In the order of the enum in `assembly/kernels/reduce.ts`.
const [SUM, DOT, MIN, MAX] = [0, 1, 2, 3];
const NAMES = ["sum", "dot", "min", "max"] as const;
const IDENTITY: readonly number[] = [0, 0, Infinity, -Infinity];

function combine(reduction: number, a: number, b: number): number {
  if (reduction === MIN) return Math.min(a, b);
  return reduction === MAX ? Math.max(a, b) : a + b;
}

function foldLanes(lanes: Float64Array, fold: Binary): number {
  for (let half = LANE_COUNT / 2; half >= 1; half >>= 1) {
    for (let lane = 0; lane < half; lane++) lanes[lane] = fold(lanes[lane], lanes[lane + half]);
  }
  return lanes[0];
}

function reduceInKernel(
  reduction: number,
  a: FloatArray,
  b: FloatArray,
  from: number,
  to: number,
  workspace: Workspace,
): void {
  const { reduce } = workspace.kernelsFor(a);
  const chunk = workspace.chunkLength(a, b);
  for (let start = from; start < to; start += chunk) {
    const end = Math.min(start + chunk, to);
    const first = workspace.stage(a, start, end, 0);
    reduce(reduction, LANES_ADDRESS, first, b === a ? first : workspace.stage(b, start, end, 1), end - start);
  }
}

function reduceUnchecked(reduction: number, a: FloatArray, b: FloatArray): number {
  const arena = arenaOf(a, b);
  const workspace = arena ?? commonWorkspace();
  const { lanes } = workspace;
  const blocksEnd = endOfBlocks(a.length);
  for (let lane = 0; lane < LANE_COUNT; lane++) lanes[lane] = IDENTITY[reduction];
  const loop = arena ? undefined : loopFor(NAMES[reduction], a);
  const reached = loop ? loop(a, b, lanes, blocksEnd) : 0;
  reduceInKernel(reduction, a, b, reached, blocksEnd, workspace);
  for (let i = blocksEnd; i < a.length; i++) {
    lanes[i % LANE_COUNT] = combine(reduction, lanes[i % LANE_COUNT], reduction === DOT ? a[i] * b[i] : a[i]);
  }
  return foldLanes(lanes, (x, y) => combine(reduction, x, y));
}

function raiseFirstException(a: FloatArray, b: FloatArray, use: Use): void {
  const inA = nextException(a, 0);
  const inB = b === a ? -1 : nextException(inA < 0 ? b : b.subarray(0, inA), 0);
  if (inB >= 0) throw exceptionAt(b, inB, use);
  if (inA >= 0) throw exceptionAt(a, inA, use);
}

/** Repeats a sum step by step, to raise the first step that fails. None does where an infinity came in. */
function raiseFirstFailedStep(reduction: number, a: FloatArray, b: FloatArray, use: Use): void {
  const step = (operation: string, x: number, y: number, index?: number): number => {
    const result = operation === "mul" ? x * y : x + y;
    if (fails(result, x, y)) throw freshException(operation, [x, y], result, { ...use, index });
    return result;
  };
  const lanes = new Float64Array(LANE_COUNT);
  for (let i = 0; i < a.length; i++) {
    // Any NaN that is still here was skipped.
    if (a[i] !== a[i]) continue;
    const term = reduction === DOT ? step("mul", a[i], b[i], i) : a[i];
    lanes[i % LANE_COUNT] = step("add", lanes[i % LANE_COUNT], term, i);
  }
  foldLanes(lanes, (x, y) => step("add", x, y));
}

function changedMeanwhile({ operation }: Use): Error {
  return new Error(`checked.${operation}: another thread changed the array meanwhile`);
}

/** A NaN or an overflow anywhere reaches the result, so that is the only test on the way to success. */
function reduceChecked(reduction: number, a: FloatArray, b: FloatArray, use: Use): number {
  const result = reduceUnchecked(reduction, a, b);
  if (Number.isFinite(result)) return result;
  raiseFirstException(a, b, use);
  if (reduction === SUM || reduction === DOT) raiseFirstFailedStep(reduction, a, b, use);
  if (result !== result) throw changedMeanwhile(use);
  return result;
}

/** A skipped element counts as the reduction's identity, so the others keep their lanes. */
function reduceSkipping(
  reduction: number,
  array: FloatArray,
  skip: readonly ExceptionClass[],
  use: Use,
): { result: number; count: number } {
  const workspace = commonWorkspace();
  const { reduce } = workspace.kernelsFor(array);
  const lanes = workspace.lanes.fill(IDENTITY[reduction]);
  const skipped = sift(array, skip, {
    filler: IDENTITY[reduction],
    onOther(index) {
      throw exceptionAt(array, index, use);
    },
    onChunk: (address, count) => reduce(reduction, LANES_ADDRESS, address, address, count),
  });
  const count = array.length - skipped;
  if (count === 0 && use.operation !== "sum") {
    throw new RangeError(`checked.${use.operation}: every element was skipped`);
  }
  const result = foldLanes(lanes, (x, y) => combine(reduction, x, y));
  if (reduction === SUM && !Number.isFinite(result)) raiseFirstFailedStep(SUM, array, array, use);
  if (result !== result) throw changedMeanwhile(use);
  return { result, count };
}

function assertNotEmpty(array: FloatArray, caller: string): void {
  assertOperand(array, caller);
  if (array.length === 0) throw new RangeError(`${caller}: the array is empty`);
}

/** Returns the array, or raises its first exception. */
export function all<Values extends FloatArray>(array: Values): Values {
  assertOperand(array, "checked.all");
  raiseFirstException(array, array, { boundary: all, operation: "all" });
  return array;
}

// A unary plus on a returned call keeps JavaScriptCore from dropping the frame that the stack starts below.
// Each overload without options lets `arrays.map(checked.sum)` compile.
export function sum(array: FloatArray, options?: SkipOptions): number;
export function sum(array: FloatArray): number;
export function sum(array: FloatArray, options?: SkipOptions): number {
  const skip = kindsToSkip(options, "checked.sum");
  assertOperand(array, "checked.sum");
  const use = { boundary: sum, operation: "sum" };
  return skip ? reduceSkipping(SUM, array, skip, use).result : +reduceChecked(SUM, array, array, use);
}

export function dot<Values extends FloatArray>(a: Values, b: SameWidth<Values>): number {
  assertOperand(a, "checked.dot", "a");
  assertAlike(a, b, "checked.dot", "b");
  return +reduceChecked(DOT, a, b, { boundary: dot, operation: "dot" });
}

export function mean(array: FloatArray, options?: SkipOptions): number;
export function mean(array: FloatArray): number;
export function mean(array: FloatArray, options?: SkipOptions): number {
  const skip = kindsToSkip(options, "checked.mean");
  assertNotEmpty(array, "checked.mean");
  const use = { boundary: mean, operation: "mean" };
  if (!skip) return reduceChecked(SUM, array, array, use) / array.length;
  const { result, count } = reduceSkipping(SUM, array, skip, use);
  return result / count;
}

export function min(array: FloatArray, options?: SkipOptions): number;
export function min(array: FloatArray): number;
export function min(array: FloatArray, options?: SkipOptions): number {
  const skip = kindsToSkip(options, "checked.min");
  assertNotEmpty(array, "checked.min");
  const use = { boundary: min, operation: "min" };
  return skip ? reduceSkipping(MIN, array, skip, use).result : +reduceChecked(MIN, array, array, use);
}

export function max(array: FloatArray, options?: SkipOptions): number;
export function max(array: FloatArray): number;
export function max(array: FloatArray, options?: SkipOptions): number {
  const skip = kindsToSkip(options, "checked.max");
  assertNotEmpty(array, "checked.max");
  const use = { boundary: max, operation: "max" };
  return skip ? reduceSkipping(MAX, array, skip, use).result : +reduceChecked(MAX, array, array, use);
}
