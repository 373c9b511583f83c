// Turns V8's coverage of rewritten code into what it would have given for the code as it was written. V8 counts
// offsets in the text that ran, and takes each of the tracer's tests for a branch.

import type { Profiler } from "node:inspector";
import type { Insertion } from "../../../trace/js/fences.js";
import { insertionsIn, withoutEdits } from "../../../trace/js/fences.js";

type Range = Profiler.CoverageRange;

/** Where an offset in the rewritten text lies. */
interface Position {
  readonly original: number;
  readonly isInserted: boolean;
  /** How many of the tracer's brackets are open there. */
  readonly depth: number;
}

/** A range with its offsets put back. */
interface Moved extends Range {
  /** It is the rest of a block, which V8 ended at the next range, and that was the tracer's. */
  readonly isCutShort: boolean;
  /** V8 joins a range to the next only if it has none inside, and the tracer's do not count. */
  readonly mayBranch: boolean;
  readonly asGiven: Range;
}

const BRACKET_OR_STRING = /[({]|([)}])|("(?:[^"\\]|\\.)*")/g;
const BRANCH = /\?|&&|\|\||\b(if|for|while|switch|try|await|yield)\b/;

function depthOf(text: string): number {
  let depth = 0;
  for (const [, closer, string] of text.matchAll(BRACKET_OR_STRING)) if (!string) depth += closer ? -1 : 1;
  return depth;
}

export class Offsets {
  readonly original: string;
  readonly #insertions: (Insertion & { readonly original: number; readonly depth: number })[] = [];

  constructor(private readonly code: string) {
    this.original = withoutEdits(code);
    let [added, depth] = [0, 0];
    for (const one of insertionsIn(code)) {
      const text = code.slice(one.start, one.end);
      this.#insertions.push({ ...one, original: one.start - added, depth });
      added += text.length - one.replaced;
      depth += depthOf(text);
    }
  }

  positionOf(offset: number): Position {
    let [low, high] = [0, this.#insertions.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#insertions[middle].start < offset) low = middle + 1;
      else high = middle;
    }
    if (low === 0) return { original: offset, isInserted: false, depth: 0 };
    const { start, end, replaced, original, depth } = this.#insertions[low - 1];
    return {
      original: offset < end ? original : original + replaced + offset - end,
      isInserted: offset < end,
      depth: depth + depthOf(this.code.slice(start, Math.min(offset, end))),
    };
  }

  isEnd(offset: number): boolean {
    return offset === this.code.length;
  }
}

function moved(asGiven: Range, offsets: Offsets): Moved {
  const { startOffset, endOffset, count } = asGiven;
  const [start, end] = [offsets.positionOf(startOffset), offsets.positionOf(endOffset)];
  const isCutShort = end.isInserted && start.depth !== end.depth;
  const mayBranch = BRANCH.test(offsets.original.slice(start.original + 1, end.original));
  return { startOffset: start.original, endOffset: end.original, count, isCutShort, mayBranch, asGiven };
}

/** Lets the ranges within `parent` run on to their true ends, and joins those that only the tracer had parted. */
function nested(parent: Range, ranges: readonly Moved[], end = parent.endOffset): Range[] {
  const children: { range: Moved; inner: Moved[] }[] = [];
  for (const range of ranges) {
    const last = children.at(-1);
    if (last && range.startOffset < last.range.endOffset) last.inner.push(range);
    else children.push({ range, inner: [] });
  }
  const joined: typeof children = [];
  for (const [i, { range, inner }] of children.entries()) {
    const next = children[i + 1]?.range.startOffset ?? end;
    const endOffset = Math.min(range.isCutShort ? next : range.endOffset, parent.endOffset);
    const last = joined.at(-1);
    const isAlike = last?.range.endOffset === range.startOffset && last.range.count === range.count;
    const before = children[i - 1]?.range;
    if (isAlike && (before.asGiven.endOffset !== range.asGiven.startOffset || !before.mayBranch)) {
      last.range.endOffset = endOffset;
      last.inner.push(...inner);
    } else if (endOffset > range.startOffset) joined.push({ range: { ...range, endOffset }, inner });
  }
  return joined.flatMap(({ range: { startOffset, endOffset, count }, inner }) => {
    const range = { startOffset, endOffset, count };
    return [...(count === parent.count ? [] : [range]), ...nested(range, inner)];
  });
}

function blocksOf(ranges: readonly Range[], offsets: Offsets): Moved[] {
  return ranges.flatMap((range) => {
    const one = moved(range, offsets);
    const isTracers = one.startOffset === one.endOffset && offsets.positionOf(range.startOffset).isInserted;
    return isTracers ? [] : one;
  });
}

export function originalCoverage(
  functions: readonly Profiler.FunctionCoverage[],
  offsets: Offsets,
): Profiler.FunctionCoverage[] {
  const kept: (Profiler.FunctionCoverage & { whole: Range; blocks: Moved[] })[] = [];
  for (const one of functions) {
    const [first, ...rest] = one.ranges;
    const { startOffset, endOffset, count } = moved(first, offsets);
    const whole = { startOffset, endOffset, count };
    const blocks = blocksOf(rest, offsets);
    if (!offsets.positionOf(first.startOffset).isInserted) kept.push({ ...one, whole, blocks });
    // A function of the tracer's may be wrapped around an expression, whose branches are the outer function's.
    else kept.findLast((outer) => outer.whole.endOffset >= whole.endOffset)?.blocks.push(...blocks);
  }
  return kept.map(({ whole, blocks, ...one }) => {
    // V8 leaves a function's closing brace out of its blocks.
    blocks.sort((a, b) => a.startOffset - b.startOffset || b.endOffset - a.endOffset);
    return { ...one, ranges: [whole, ...nested(whole, blocks, whole.endOffset - 1)] };
  });
}
