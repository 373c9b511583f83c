// Turns V8's coverage of rewritten code into what it would have given for the code as it was written. V8 counts
// offsets in the text that ran, and takes each of snan's tests for a branch.

import type { Profiler } from "node:inspector";
import type { EditedText } from "../unseen/edited-text.js";

type Range = Profiler.CoverageRange;

/** A range with its offsets put back. */
interface Moved extends Range {
  /** It is the rest of a block, which V8 ended at the next range, and that was snan's. */
  readonly isCutShort: boolean;
  /** V8 joins a range to the next only if it has none inside, and snan's do not count. */
  readonly mayBranch: boolean;
  readonly asGiven: Range;
}

/** V8 starts a branch at its operator. */
const OPERATOR = /^(\?|:|&&|\|\|)/;
/** V8 may name a function after the variable that an edit keeps a value in. */
const TEMPORARY = /(^|\.)\$o_*t?\d+\b/;
const BRANCH = /\?|&&|\|\||\b(if|for|while|switch|try|await|yield)\b/;

function startsOwnBranch(offset: number, text: EditedText): boolean {
  return text.isInserted(offset) && OPERATOR.test(text.code.slice(offset, offset + 2));
}

function moved(asGiven: Range, text: EditedText): Moved {
  const [startOffset, endOffset] = [text.originalOf(asGiven.startOffset), text.originalOf(asGiven.endOffset)];
  const isUnbalanced =
    text.isInserted(asGiven.endOffset) &&
    text.depthAt(asGiven.startOffset) !== text.depthAt(asGiven.endOffset);
  const isCutShort = isUnbalanced || startsOwnBranch(asGiven.endOffset, text);
  const mayBranch = BRANCH.test(text.original.slice(startOffset + 1, endOffset));
  return { startOffset, endOffset, count: asGiven.count, isCutShort, mayBranch, asGiven };
}

/** Lets the ranges within `parent` run on to their true ends, and joins those that only snan had parted. */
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

function blocksOf(ranges: readonly Range[], text: EditedText): Moved[] {
  return ranges.flatMap((range) => {
    const one = moved(range, text);
    const isEmpty = one.startOffset === one.endOffset && text.isInserted(range.startOffset);
    return isEmpty || startsOwnBranch(range.startOffset, text) ? [] : one;
  });
}

export function originalCoverage(
  functions: readonly Profiler.FunctionCoverage[],
  text: EditedText,
): Profiler.FunctionCoverage[] {
  const kept: (Profiler.FunctionCoverage & { whole: Range; blocks: Moved[] })[] = [];
  for (const one of functions) {
    const [first, ...rest] = one.ranges;
    const { startOffset, endOffset, count } = moved(first, text);
    const whole = { startOffset, endOffset, count };
    const blocks = blocksOf(rest, text);
    if (first.startOffset === 0 || !text.isInserted(first.startOffset)) kept.push({ ...one, whole, blocks });
    // A function of snan's may be wrapped around an expression, whose branches are the outer function's.
    else kept.findLast((outer) => outer.whole.endOffset >= whole.endOffset)?.blocks.push(...blocks);
  }
  return kept.map(({ whole, blocks, ...one }) => {
    // V8 leaves a function's closing brace out of its blocks.
    blocks.sort((a, b) => a.startOffset - b.startOffset || b.endOffset - a.endOffset);
    const functionName = TEMPORARY.test(one.functionName) ? "" : one.functionName;
    return { ...one, functionName, ranges: [whole, ...nested(whole, blocks, whole.endOffset - 1)] };
  });
}
