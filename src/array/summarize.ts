// Counts an array's exceptions, by kind or by failure.
import type { Failure } from "../core/carriers/convert.js";
import { type FloatArray, payloadOfSlot } from "../core/carriers/slots.js";
import { Gathering, keyOfPart } from "../core/collections/collection.js";
import { exceptionOfFailure } from "../core/collections/others.js";
import { assertThat } from "../core/engine/values.js";
import type { DeferredException } from "../core/exceptions/exception.js";
import { EVICTION_ADVICE, wasEvicted } from "../core/exceptions/resolve.js";
import { payloadKey } from "../core/registry/occurrence.js";
import { registry } from "../core/registry/registry.js";
import { countHalfNaNs, type HalfArray, nextHalfNaN } from "./half.js";
import { exceptionIn, forEachPayload } from "./scan.js";
import { assertSearchable, isHalfArray } from "./validate.js";

export interface KindSummary {
  readonly name: string;
  readonly count: number;
  readonly firstIndex: number;
  /** The exception at `firstIndex`. By occurrence, it is the row's own failure, without any others. */
  readonly exception: DeferredException;
  /** How many of the elements have lost their details to eviction, where any has. */
  readonly evicted?: number;
  /** With `evicted`, what to do about it. */
  readonly advice?: string;
}

interface Tally {
  count: number;
  evicted: number;
  readonly firstIndex: number;
  readonly failure?: Failure;
}

function addTo<Key>(tallies: Map<Key, Tally>, key: Key, more: Tally): void {
  const tally = tallies.get(key);
  if (!tally) return void tallies.set(key, more);
  tally.count += more.count;
  tally.evicted += more.evicted;
}

function isEvicted(tag: number, serial: number): boolean {
  const known = registry();
  return known.kindOf(tag, serial) !== undefined && !known.find(tag, serial) && wasEvicted(tag, serial);
}

function byKind(array: FloatArray): Tally[] {
  const tallies = new Map<unknown, Tally>();
  forEachPayload(array, (firstIndex, tag, serial) => {
    const kind = registry().kindOf(tag, serial);
    const evicted = isEvicted(tag, serial) ? 1 : 0;
    addTo(tallies, kind?.members ? kind.members[0] : kind, { count: 1, evicted, firstIndex });
  });
  return [...tallies.values()];
}

function byOccurrence(array: FloatArray): Tally[] {
  const [values, tallies] = [new Map<number, Tally>(), new Map<unknown, Tally>()];
  forEachPayload(array, (firstIndex, tag, serial) =>
    addTo(values, payloadKey(tag, serial), { count: 1, evicted: 0, firstIndex }),
  );
  for (const { count, firstIndex } of values.values()) {
    for (const failure of new Gathering().add(payloadOfSlot(array, firstIndex)).listed) {
      const evicted = "bits" in failure && isEvicted(failure.tag, failure.serial) ? count : 0;
      addTo(tallies, keyOfPart(failure), { count, evicted, firstIndex, failure });
    }
  }
  return [...tallies.values()];
}

function talliesOf(array: FloatArray | HalfArray, by: string): Tally[] {
  if (!isHalfArray(array)) return by === "kind" ? byKind(array) : byOccurrence(array);
  const firstIndex = nextHalfNaN(array, 0);
  return firstIndex < 0 ? [] : [{ count: countHalfNaNs(array), evicted: 0, firstIndex }];
}

/**
 * One row for each kind, most frequent first. NaNs of no known kind share the row `UntaggedNaN`.
 * With `by: "occurrence"`, one row for each failure, which counts the elements that it spoiled.
 */
export function summarize(
  array: FloatArray | HalfArray,
  options?: { by?: "kind" | "occurrence" },
): KindSummary[];
/** As a callback of `map`, which passes an index. */
export function summarize(array: FloatArray | HalfArray, index: number): KindSummary[];
export function summarize(array: FloatArray | HalfArray, options?: unknown): KindSummary[] {
  assertSearchable(array, "summarize");
  const by = (options as { by?: unknown } | null | undefined)?.by ?? "kind";
  assertThat(by === "kind" || by === "occurrence", "summarize: by", '"kind" or "occurrence"', by);
  return talliesOf(array, by as string)
    .sort((a, b) => b.count - a.count)
    .map(({ count, evicted, firstIndex, failure }) => {
      const exception = failure
        ? exceptionOfFailure(failure, { index: firstIndex })
        : exceptionIn(array, firstIndex, { boundary: summarize });
      return {
        name: exception.name,
        count,
        firstIndex,
        exception,
        ...(evicted > 0 && { evicted, advice: EVICTION_ADVICE }),
      };
    });
}
