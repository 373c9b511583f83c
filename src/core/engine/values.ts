import { describe } from "./describe.js";

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "function" || (typeof value === "object" && value !== null);
}

export function assertInteger(value: number, what: string, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  const Refusal = typeof value === "number" ? RangeError : TypeError;
  throw new Refusal(`${what} must be an integer from ${least} to ${most}, not ${describe(value)}`);
}

export function assertThat(
  isSound: boolean,
  what: string,
  expected: string,
  value: unknown,
): asserts isSound {
  if (!isSound) throw new TypeError(`${what} must be ${expected}, not ${describe(value)}`);
}

export function assertBoolean(value: boolean, what: string): void {
  assertThat(typeof value === "boolean", what, "true or false", value);
}

/** A copy in which each NaN keeps its payload. */
export function listOf(values: Iterable<unknown>): unknown[] {
  // Starting with null keeps this from becoming an array of doubles, which newer V8 allows to hold undefined.
  const list: unknown[] = [null];
  let count = 0;
  for (const value of values) list[count++] = value;
  list.length = count;
  return list;
}

/** The items of a Map or a Set. A proxy passes for one, but has items only if it mends the methods, as Vue's does. */
export function itemsOf<Item>(collection: Iterable<Item>): Iterable<Item> {
  try {
    const iterator = collection[Symbol.iterator]();
    return { [Symbol.iterator]: () => iterator };
  } catch (error) {
    if ((error as Error | undefined)?.name === "TypeError") return [];
    throw error;
  }
}
