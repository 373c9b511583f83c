// The loops that the build writes for each width. The unrolled ones take a whole number of blocks.
import type { FloatArray } from "../core/carriers/slots.js";

export type Operand = FloatArray | number;

/** Stores results up to the first that may be a failure. It leaves that one in `cells[0]`, and returns its index. */
type PlainLoop = (
  operands: readonly Operand[],
  out: FloatArray,
  start: number,
  end: number,
  cells: Float64Array,
) => number;

export interface Formula {
  readonly arity: number;
  readonly wide: PlainLoop;
  readonly narrow: PlainLoop;
}

export type MapName = `${"add" | "sub" | "mul" | "div"}${"" | "Scalar"}` | "sqrt" | "axpy";

/** Stores results until it meets some that may not be finite, and returns the index that it reached. */
export type MapLoop = (
  a: FloatArray,
  b: FloatArray,
  k: number,
  out: FloatArray,
  start: number,
  end: number,
) => number;

/** Folds the elements below `end` into `lanes`, and returns the index from which a kernel must go on. */
type FoldLoop = (a: FloatArray, b: FloatArray, lanes: Float64Array, end: number) => number;

/** Where the first block that may hold a NaN starts, or `end`. */
export type ScanLoop = (a: FloatArray, start: number, end: number) => number;

export interface Loops extends Record<MapName, MapLoop>, Record<"sum" | "dot" | "min" | "max", FoldLoop> {
  scan: ScanLoop;
}

/** Each loop that beats a copy, with the length from which it does. */
export type LoopTable = { readonly [Name in keyof Loops]?: { shortest: number; run: Loops[Name] } };
