// How an array's values lie in a file.
import type { Format } from "../../bits/format.js";

export type ElementType = Format;

export interface Layout {
  /** Of each part, when the values are complex. */
  readonly type: ElementType;
  readonly isComplex: boolean;
  readonly isBigEndian: boolean;
  readonly isFortranOrder: boolean;
  readonly shape: readonly number[];
}

/** An array of a type that is not scanned. */
export interface Passed {
  readonly dtype: string;
  readonly reason: string;
  readonly mayHoldNaN: boolean;
  /** Unknown for objects and records. */
  readonly bytes: number | undefined;
}

export const WIDTH: Record<ElementType, number> = { f64: 8, f32: 4, f16: 2, bf16: 2 };

export function plainLayout(type: ElementType, shape: readonly number[]): Layout {
  return { type, shape, isComplex: false, isBigEndian: false, isFortranOrder: false };
}

export function lengthOf({ shape }: Pick<Layout, "shape">): number {
  return shape.includes(0) ? 0 : shape.reduce((product, extent) => product * extent, 1);
}

export function dataBytesOf(layout: Layout): number {
  return lengthOf(layout) * WIDTH[layout.type] * (layout.isComplex ? 2 : 1);
}

/** The indices, in the array's shape, of the value that is `position`th in the file. */
export function indicesOf(position: number, { shape, isFortranOrder }: Layout): number[] {
  const indices = shape.map(() => 0);
  let rest = position;
  for (const axis of isFortranOrder ? shape.keys() : [...shape.keys()].reverse()) {
    indices[axis] = rest % shape[axis];
    rest = Math.floor(rest / shape[axis]);
  }
  return indices;
}
