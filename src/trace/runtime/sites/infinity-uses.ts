// Records each use of an infinity, with the sources that it may have come from.
import type { Boundary } from "../../../core/exceptions/stack.js";
import { wordsOf } from "../../model/events.js";
import { type InfinityRecord, isInside, type Spot, spotText, type Use } from "../../model/records.js";
import { findings, now } from "../findings.js";
import { host } from "../host.js";
import { type Event, PRINTED } from "./events.js";
import { candidatesFor, eventCounts, type Made, sourceOf } from "./infinities.js";
import { isCalledByNode } from "./stacks.js";
import { isWorthPlacing, type OpenUse, useOf } from "./uses.js";

const MAX_RECORDS = 1000;
const MAX_CANDIDATES = 8;
/** The engine's words for an infinite length, which do not quote it. */
const BAD_LENGTH = /^RangeError: (Invalid (array|string) length|Array buffer allocation failed)/im;

function withRefusal(use: Use): OpenUse {
  const { refusal } = findings;
  if (refusal && isInside(use, refusal)) return { ...use, refusal };
  return refusal && host.placeLater ? { ...use, wording: { extent: refusal, frames: [use] } } : use;
}

/** `goesOnUntil` is for a loop, whose record replaces the one before. */
export function recordUse(value: number, use: Use, maker?: Made, goesOnUntil?: number): void {
  const candidates = maker ? [maker] : candidatesFor(value, use);
  // Another thread may have posted it.
  if (candidates.length === 0 && !findings.hasPostedInfinities) return;
  const key = `${value} ${wordsOf(use)} ${spotText(use)} ${candidates[0] && spotText(candidates[0].site.place)}`;
  if (findings.infinities.has(key) ? goesOnUntil === undefined : findings.infinities.size >= MAX_RECORDS)
    return;
  const test = host.currentTest?.();
  const record: InfinityRecord = {
    type: "infinity",
    value: `${value}`,
    use: withRefusal(use),
    sources: candidates.slice(0, MAX_CANDIDATES).map(sourceOf),
    others: candidates.length - 1,
    isCertain: maker !== undefined,
    tests: test === undefined ? undefined : [test],
    goesOnUntil,
  };
  findings.infinities.set(key, record);
  host.listener?.changed(record);
}

/** `maker` is the source, where that is in the very expression. */
export function noteInfinity(value: number, event: Event, boundary: Boundary, maker?: Made): void {
  if (!isWorthPlacing(eventCounts, event)) return;
  // Node's own code has infinities of its own, as in the options of `fetch`.
  const isNodes = !event.at && event !== PRINTED && isCalledByNode(boundary);
  const use = isNodes ? undefined : useOf({ event, boundary });
  if (use) recordUse(value, use, maker);
}

/** Takes the stack of an uncaught error, and the places in it. */
export function noteCrashOnInfinity(stack: string, [spot]: readonly Spot[]): void {
  const [message] = stack.split(/^\s+at /m, 1);
  const quoted = message.match(/-?\bInfinity\b/)?.[0];
  if (!spot || !(quoted || BAD_LENGTH.test(message))) return;
  const value = Number(quoted ?? Infinity);
  // A length can be wrong in many ways, so a literal that happens to have run is no evidence.
  const hasEvidence = quoted || candidatesFor(value, spot).some(({ isLiteral }) => !isLiteral);
  if (hasEvidence) recordUse(value, { ...spot, kind: "crashed" as const, time: now() });
}
