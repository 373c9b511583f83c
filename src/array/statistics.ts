// The reductions that are no fold in lanes: the exact sum, and quantiles.
import type { FloatArray } from "../core/carriers/slots.js";
import { failsAmong, sumPrecise } from "../core/helpers/operations.js";
import type { Outcome } from "./folds.js";
import { atRanks } from "./ranks.js";

// Each of these leaves out the NaNs, which the caller has found to be skipped.

/** A few numbers with the same exact sum, where no step overflows. Each step keeps its rounding error. */
function partialSums(array: FloatArray): number[] | undefined {
  const partials = [-0];
  let count = 1;
  for (let i = 0; i < array.length; i++) {
    let x = array[i];
    if (x !== x) continue;
    let kept = 0;
    for (let j = 0; j < count; j++) {
      const y = partials[j];
      const sum = x + y;
      const error = Math.abs(x) < Math.abs(y) ? x - (sum - y) : y - (sum - x);
      if (error !== 0) partials[kept++] = error;
      x = sum;
    }
    if (x - x !== 0) return undefined;
    partials[kept] = x;
    count = kept + 1;
  }
  return partials.slice(0, count);
}

export function exactSum(array: FloatArray): Outcome {
  const partials = partialSums(array);
  const quick = partials && sumPrecise(partials);
  if (Number.isFinite(quick)) return quick as number;
  const operands = Array.from(array).filter((x) => x === x);
  const result = sumPrecise(operands);
  return failsAmong(result, operands) ? { operation: "sumPrecise", operands, result } : result;
}

/** In NumPy's order of operations, and where that would overflow or meet an infinity, by weights. */
function interpolate(low: number, high: number, share: number): number {
  const step = high - low;
  if (!Number.isFinite(step)) return low * (1 - share) + high * share;
  return share < 0.5 ? low + step * share : high - step * (1 - share);
}

function midpoint(low: number, high: number): number {
  return Number.isFinite(low + high) ? (low + high) / 2 : low / 2 + high / 2;
}

/** With no `q`, the median. */
export function quantileOf(array: FloatArray, count: number, q?: number): Outcome {
  const position = (count - 1) * (q ?? 0.5);
  const [low, high] = atRanks(array, count, Math.floor(position), Math.ceil(position));
  if (low === high) return low;
  const result = q === undefined ? midpoint(low, high) : interpolate(low, high, position % 1);
  return result === result ? result : { operation: "add", operands: [low, high], result };
}
