// Folds an array to one number (sum, min, max or dot), or finds why that fails.
// Element i goes to lane i mod 8, in order; then the upper half of the lanes is added to the lower, until
// one is left. Every path keeps that order, and so gives the same bits.

import type { FloatArray } from "../core/carriers/slots.js";
import type { ExceptionClass } from "../core/exceptions/exception.js";
import { type Binary, fails } from "../core/helpers/operations.js";
import { sift } from "./kinds.js";
import { loopFor } from "./paths.js";
import { nextException } from "./scan.js";
import {
  arenaOf,
  commonWorkspace,
  endOfBlocks,
  LANE_COUNT,
  LANES_ADDRESS,
  type Workspace,
} from "./workspace.js";

/** An element that is an exception, or a step that makes one. */
export type Failure =
  | { readonly source: FloatArray; readonly index: number; readonly wasSkipped?: true }
  | {
      readonly operation: string;
      readonly operands: number[];
      readonly result: number;
      readonly index?: number;
    };

export type Outcome = number | Failure;
export type Kinds = readonly ExceptionClass[];

// In the order of the enum in `assembly/kernels/reduce.ts`.
export const [SUM, DOT, MIN, MAX] = [0, 1, 2, 3];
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

export function firstExceptionIn(a: FloatArray, b: FloatArray = a): Failure | undefined {
  const inA = nextException(a, 0);
  const inB = b === a ? -1 : nextException(inA < 0 ? b : b.subarray(0, inA), 0);
  if (inB >= 0) return { source: b, index: inB };
  return inA < 0 ? undefined : { source: a, index: inA };
}

/** Repeats a sum step by step. No step fails where an infinity came in. */
function firstFailedStep(reduction: number, a: FloatArray, b: FloatArray): Failure | undefined {
  let failure: Failure | undefined;
  const step = (operation: string, x: number, y: number, index?: number): number => {
    const result = operation === "mul" ? x * y : x + y;
    if (fails(result, x, y)) failure ??= { operation, operands: [x, y], result, index };
    return result;
  };
  const lanes = new Float64Array(LANE_COUNT);
  for (let i = 0; i < a.length && !failure; i++) {
    // Any NaN that is still here was skipped.
    if (a[i] !== a[i]) continue;
    const term = reduction === DOT ? step("mul", a[i], b[i], i) : a[i];
    lanes[i % LANE_COUNT] = step("add", lanes[i % LANE_COUNT], term, i);
  }
  foldLanes(lanes, (x, y) => step("add", x, y));
  return failure;
}

function explain(reduction: number, a: FloatArray, b: FloatArray, result: number): Outcome {
  return (reduction === SUM || reduction === DOT ? firstFailedStep(reduction, a, b) : undefined) ?? result;
}

/** A NaN or an overflow anywhere reaches the result, so that is the only test on the way to success. */
export function fold(reduction: number, a: FloatArray, b: FloatArray = a): Outcome {
  const result = reduceUnchecked(reduction, a, b);
  return Number.isFinite(result) ? result : (firstExceptionIn(a, b) ?? explain(reduction, a, b, result));
}

/** A skipped element counts as the reduction's identity, so the others keep their lanes. */
export function foldSkipping(
  reduction: number,
  array: FloatArray,
  skip: Kinds,
): { outcome: Outcome; count: number } {
  const workspace = commonWorkspace();
  const { reduce } = workspace.kernelsFor(array);
  const lanes = workspace.lanes.fill(IDENTITY[reduction]);
  const { listed, other } = sift(array, skip, {
    filler: IDENTITY[reduction],
    stopsAtOther: true,
    onChunk: (address, count) => reduce(reduction, LANES_ADDRESS, address, address, count),
  });
  const count = array.length - listed;
  if (other >= 0) return { outcome: { source: array, index: other }, count };
  const result = foldLanes(lanes, (x, y) => combine(reduction, x, y));
  return { outcome: Number.isFinite(result) ? result : explain(reduction, array, array, result), count };
}

/** A pair is left out where either is listed, but hides no other exception. */
export function dotSkipping(a: FloatArray, b: FloatArray, skip: Kinds): Outcome {
  const whole = reduceUnchecked(DOT, a, b);
  if (Number.isFinite(whole)) return whole;
  const [x, y] = [a.slice(), b.slice()];
  const onListed = (index: number): void => {
    x[index] = y[index] = 0;
  };
  const [inA, inB] = [a, b].map(
    (array) => sift(array, skip, { filler: 0, stopsAtOther: true, onListed }).other,
  );
  if (inB >= 0 && (inA < 0 || inB < inA)) return { source: b, index: inB };
  return inA >= 0 ? { source: a, index: inA } : fold(DOT, x, y);
}
