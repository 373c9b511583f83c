import { assertFloatArray, type FloatArray, isNarrow, wordsOf } from "../core/carriers/slots.js";
import type { DeferredException } from "../core/exceptions/exception.js";
import { exceptionAt } from "../core/exceptions/inspect.js";
import type { Kind } from "../core/registry/occurrence.js";
import { registry } from "../core/registry/registry.js";
import { BLOCK, endOfBlocks, workspaceFor } from "./workspace.js";

export interface FoundException {
  readonly index: number;
  readonly exception: DeferredException;
}

export interface KindSummary {
  readonly name: string;
  readonly count: number;
  readonly firstIndex: number;
  /** The exception at `firstIndex`. */
  readonly exception: DeferredException;
}

function scanElements(array: FloatArray, start: number, end: number): number {
  for (let index = start; index < end; index++) if (array[index] !== array[index]) return index;
  return -1;
}

function scanBlocks(array: FloatArray, from: number, to: number): number {
  const workspace = workspaceFor(array);
  const { scan } = workspace.kernelsFor(array);
  const chunk = workspace.chunkLength(array);
  for (let start = from; start < to; start += chunk) {
    const end = Math.min(start + chunk, to);
    const found = scan(workspace.stage(array, start, end, 0), end - start);
    if (found >= 0) return start + found;
  }
  return -1;
}

/** The index of the first NaN at or after `from`, or -1. */
export function nextException(array: FloatArray, from: number): number {
  // Failures come in runs, so look nearby before copying a chunk.
  const near = from === 0 ? 0 : Math.min(from + BLOCK, array.length);
  let found = scanElements(array, from, near);
  if (found >= 0) return found;
  const end = endOfBlocks(array.length, near);
  found = end > near ? scanBlocks(array, near, end) : -1;
  return found >= 0 ? found : scanElements(array, end, array.length);
}

/** Visits each NaN's payload, read as bits, without building an exception. */
export function forEachPayload(
  array: FloatArray,
  visit: (index: number, tag: number, serial: number) => void,
): void {
  const { tagOf32, tagOf64, serialOf } = registry().core.wasm;
  const words = wordsOf(array);
  const narrow = isNarrow(array);
  for (let index = nextException(array, 0); index >= 0; index = nextException(array, index + 1)) {
    if (narrow) visit(index, tagOf32(words[index]), 0);
    else visit(index, tagOf64(words[2 * index], words[2 * index + 1]), serialOf(words[2 * index]));
  }
}

/** The index of the first NaN, or -1. */
export function firstException(array: FloatArray): number {
  assertFloatArray(array, "firstException");
  return nextException(array, 0);
}

/** Each NaN's index and exception, found and built only as the iterator advances. */
export function exceptions(array: FloatArray): IterableIterator<FoundException> {
  assertFloatArray(array, "exceptions");
  return (function* walk(): Generator<FoundException> {
    for (let index = nextException(array, 0); index >= 0; index = nextException(array, index + 1)) {
      yield { index, exception: exceptionAt(array, index, {}) };
    }
  })();
}

/** One row for each kind, most frequent first. NaNs of no known kind share the row `UntaggedNaN`. */
export function summarize(array: FloatArray): KindSummary[] {
  assertFloatArray(array, "summarize");
  const known = registry();
  const tallies = new Map<Kind | undefined, { count: number; firstIndex: number }>();
  forEachPayload(array, (index, tag, serial) => {
    const kind = known.kindOf(tag, serial);
    const tally = tallies.get(kind);
    if (tally) tally.count++;
    else tallies.set(kind, { count: 1, firstIndex: index });
  });
  return [...tallies.values()]
    .sort((a, b) => b.count - a.count)
    .map(({ count, firstIndex }) => {
      const exception = exceptionAt(array, firstIndex, { boundary: summarize });
      return { name: exception.name, count, firstIndex, exception };
    });
}
