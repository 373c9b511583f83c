// Picks out an array's exceptions by kind. A kernel marks the NaNs of a chunk, and the registry names each one's
// kind. Only it can: a kind may have many tags, and under some tags the serial decides.
import { type FloatArray, isNarrow } from "../core/carriers/slots.js";
import { membersOf } from "../core/collections/kind-sets.js";
import { describe } from "../core/engine/describe.js";
import { assertKind, isKind } from "../core/exceptions/define.js";
import { type ExceptionClass, UntaggedNaN } from "../core/exceptions/exception.js";
import type { Kind } from "../core/registry/occurrence.js";
import { registry } from "../core/registry/registry.js";
import { BLOCK, commonWorkspace, MARKS_ADDRESS, SCRATCH_ADDRESS } from "./workspace.js";

export interface SkipOptions {
  /** The kinds of exception to leave out. A NaN of no known kind is left out only if `UntaggedNaN` is listed. */
  readonly skip?: readonly ExceptionClass[];
}

export function listOfKinds(kinds: readonly unknown[], role: string): ExceptionClass[] {
  return Array.from(kinds, (kind, index) => {
    assertKind(kind, `${role}[${index}]`);
    return kind;
  });
}

/** The kinds to skip, if any. What is no options object is ignored, since `map` passes an index there. */
export function kindsToSkip(options: unknown, caller: string): readonly ExceptionClass[] | undefined {
  if (options === undefined) return undefined;
  if (isKind(Array.isArray(options) ? options[0] : options)) {
    throw new TypeError(`${caller}: the kinds to leave out go in an object, as in { skip: [Kind] }`);
  }
  const skip: unknown = (options as SkipOptions | null)?.skip;
  if (skip === undefined) return undefined;
  if (!Array.isArray(skip)) {
    throw new TypeError(`${caller}: skip must be an array of kinds, as in [Kind], not ${describe(skip)}`);
  }
  return listOfKinds(skip, `${caller}: skip`);
}

/** Whether a NaN of that kind, or of none, is listed. One that stands for several failures needs all their kinds. */
export function isAmong(classes: readonly ExceptionClass[], kind: Kind | undefined): boolean {
  return membersOf(kind).every((member) => classes.includes(member?.exceptionClass ?? UntaggedNaN));
}

export interface Sieve {
  /** Stands in the copy for each listed exception, and pads the last chunk to whole blocks. */
  readonly filler: number;
  onListed?(index: number): void;
  onOther?(index: number, kind: Kind | undefined, tag: number, serial: number): void;
  /** Whether to stop at the first exception that is not listed. */
  readonly stopsAtOther?: boolean;
  /** The copy of a chunk is ready at `address`. */
  onChunk?(address: number, count: number): void;
}

interface Sifted {
  /** How many exceptions were listed. */
  readonly listed: number;
  /** The index at which it stopped, or -1. */
  readonly other: number;
}

/** Passes the array through the common scratch area in order. */
export function sift(array: FloatArray, classes: readonly ExceptionClass[], sieve: Sieve): Sifted {
  const workspace = commonWorkspace();
  const { marks, scratchWords: words } = workspace;
  const { mark } = workspace.kernelsFor(array);
  const copy = workspace.scratchFor(array);
  const known = registry();
  const { tagOf32, tagOf64, serialOf } = known.core.wasm;
  const narrow = isNarrow(array);
  const { length } = array;
  let lastKind: Kind | undefined;
  let isListed = isAmong(classes, lastKind);
  let listed = 0;

  for (let start = 0; start < length; start += copy.length) {
    const count = Math.min(copy.length, length - start);
    const blocks = Math.ceil(count / BLOCK);
    copy.set(count === length ? array : array.subarray(start, start + count));
    if (count % BLOCK !== 0) copy.fill(sieve.filler, count, blocks * BLOCK);
    mark(SCRATCH_ADDRESS, blocks * BLOCK, MARKS_ADDRESS);
    for (let block = 0; block < blocks; block++) {
      for (let bits = marks[block]; bits !== 0; bits &= bits - 1) {
        const at = block * BLOCK + (BLOCK - 1 - Math.clz32(bits & -bits));
        const tag = narrow ? tagOf32(words[at]) : tagOf64(words[2 * at], words[2 * at + 1]);
        const serial = narrow ? 0 : serialOf(words[2 * at]);
        const kind = known.kindOf(tag, serial);
        if (kind !== lastKind) isListed = isAmong(classes, kind);
        lastKind = kind;
        if (isListed) {
          listed++;
          copy[at] = sieve.filler;
          sieve.onListed?.(start + at);
        } else if (sieve.stopsAtOther) return { listed, other: start + at };
        else sieve.onOther?.(start + at, kind, tag, serial);
      }
    }
    sieve.onChunk?.(SCRATCH_ADDRESS, blocks * BLOCK);
  }
  return { listed, other: -1 };
}
