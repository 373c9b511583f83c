// Finds elements by their rank, leaving the array as it is. NaNs have no rank.
import type { FloatArray } from "../core/carriers/slots.js";

const LONGEST_TO_SORT = 512;
/** The bounds lie this many standard deviations from the sample's own rank, so they seldom miss. */
const MARGIN = 3.5;
/** Its multiples spread evenly over an array, whatever period the data has. */
const GOLDEN_SECTION = (Math.sqrt(5) - 1) / 2;

type Pair = [number, number];

/** A typed array's sort puts NaNs last. */
function bySorting(values: FloatArray, first: number, second: number): Pair {
  const sorted = values.slice().sort();
  return [sorted[first], sorted[second]];
}

/** Two values that most likely enclose that share of the elements. */
function boundsAround(values: FloatArray, share: number): Pair {
  const sample = new Float64Array(Math.ceil(values.length ** (2 / 3) / 4));
  for (let i = 0; i < sample.length; i++)
    sample[i] = values[Math.floor(((i * GOLDEN_SECTION) % 1) * values.length)];
  const sorted = sample.filter((x) => x === x).sort();
  const [middle, margin] = [share * sorted.length, (MARGIN * Math.sqrt(sorted.length)) / 2];
  return [sorted[Math.floor(middle - margin)] ?? -Infinity, sorted[Math.ceil(middle + margin)] ?? Infinity];
}

/** One pass, with no branch that depends on the data. */
function partition(
  values: FloatArray,
  low: number,
  high: number,
  inside: Float64Array,
): [number, number, number, number] {
  let [below, toLow, toHigh, kept] = [0, 0, 0, 0];
  for (let i = 0; i < values.length; i++) {
    const x = values[i];
    below += +(x < low);
    toLow += +(x <= low);
    toHigh += +(x <= high);
    inside[kept] = x;
    kept += +(x > low) & +(x < high);
  }
  return [below, toLow, toHigh, kept];
}

/** The elements of two ranks that lie close together. `count` is the number of those that are no NaN. */
export function atRanks(values: FloatArray, count: number, first: number, second: number): Pair {
  if (values.length <= LONGEST_TO_SORT) return bySorting(values, first, second);
  const [low, high] = boundsAround(values, first / count);
  const inside = new Float64Array(count + 1);
  const [below, toLow, toHigh, kept] = partition(values, low, high, inside);
  if (first < below || second >= toHigh || kept > values.length * 0.75)
    return bySorting(values, first, second);
  const within = (rank: number): number => Math.max(0, Math.min(rank - toLow, kept - 1));
  const inner = kept > 0 ? atRanks(inside.subarray(0, kept), kept, within(first), within(second)) : [];
  return [first, second].map((rank, i) =>
    rank < toLow ? low : rank < toLow + kept ? inner[i] : high,
  ) as Pair;
}
