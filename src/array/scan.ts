import { type FloatArray, isNarrow, wordsOf } from "../core/carriers/slots.js";
import type { DeferredException } from "../core/exceptions/exception.js";
import { exceptionAt } from "../core/exceptions/inspect.js";
import type { Use } from "../core/exceptions/resolve.js";
import { registry } from "../core/registry/registry.js";
import { type HalfArray, halfExceptionAt, nextHalfNaN } from "./half.js";
import type { ScanLoop } from "./loop-types.js";
import { loopFor } from "./paths.js";
import { assertSearchable, isHalfArray } from "./validate.js";
import { arenaOf, BLOCK, commonWorkspace, endOfBlocks, type Workspace } from "./workspace.js";

export interface FoundException {
  readonly index: number;
  readonly exception: DeferredException;
}

function scanElements(array: FloatArray, start: number, end: number): number {
  for (let index = start; index < end; index++) if (array[index] !== array[index]) return index;
  return -1;
}

function scanInKernel(array: FloatArray, from: number, to: number, workspace: Workspace): number {
  const { scan } = workspace.kernelsFor(array);
  const chunk = workspace.chunkLength(array);
  for (let start = from; start < to; start += chunk) {
    const end = Math.min(start + chunk, to);
    const found = scan(workspace.stage(array, start, end, 0), end - start);
    if (found >= 0) return start + found;
  }
  return -1;
}

function scanInLoop(array: FloatArray, from: number, to: number, scan: ScanLoop): number {
  for (let start = from; start < to; ) {
    // Opposite infinities stop the loop too, so look at each element.
    const doubtful = scan(array, start, to);
    start = Math.min(to, doubtful + BLOCK);
    const found = scanElements(array, doubtful, start);
    if (found >= 0) return found;
  }
  return -1;
}

function scanBlocks(array: FloatArray, from: number, to: number): number {
  const arena = arenaOf(array);
  const loop = arena ? undefined : loopFor("scan", array);
  return loop ? scanInLoop(array, from, to, loop) : scanInKernel(array, from, to, arena ?? commonWorkspace());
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

export function nextNaN(array: FloatArray | HalfArray, from: number): number {
  return isHalfArray(array) ? nextHalfNaN(array, from) : nextException(array, from);
}

export function exceptionIn(array: FloatArray | HalfArray, index: number, use: Use): DeferredException {
  return isHalfArray(array) ? halfExceptionAt(array, index, use) : exceptionAt(array, index, use);
}

/** The index of the first NaN, or -1. */
export function firstException(array: FloatArray | HalfArray): number {
  assertSearchable(array, "firstException");
  return nextNaN(array, 0);
}

/** Each NaN's index and exception, found and built only as the iterator advances. */
export function exceptions(array: FloatArray | HalfArray): IterableIterator<FoundException> {
  assertSearchable(array, "exceptions");
  return (function* walk(): Generator<FoundException> {
    for (let index = nextNaN(array, 0); index >= 0; index = nextNaN(array, index + 1)) {
      yield { index, exception: exceptionIn(array, index, {}) };
    }
  })();
}
