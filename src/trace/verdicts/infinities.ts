// Decides which infinities matter, and which source each is put down to. None of them fails a run.

import { fateOf, wordsOf } from "../model/events.js";
import { groupedBy } from "../model/keyed.js";
import { isUsersBirth, isUsersSpot } from "../model/owners.js";
import type { CrashRecord } from "../model/records.js";
import {
  type FailureRecord,
  type InfinityRecord,
  type InfinitySource,
  siteKey,
  type TraceRecord,
} from "../model/records.js";
import { hasIgnoreComment } from "./comments.js";
import { inReportOrder, inTellingOrder } from "./order.js";
import type { Acceptance, JudgedSite, JudgedUse } from "./rule.js";
import { withTrueLines } from "./texts.js";

/** How much of a line, on each side of a column, is searched for a name. */
const NEARBY_COLUMNS = 120;
interface Blame {
  readonly record: InfinityRecord;
  readonly source: InfinitySource;
  readonly use: JudgedUse;
}

/** A source whose value is used in its own expression hands that value to nothing else, so it comes last. */
function withSpentLast(records: readonly InfinityRecord[]): InfinityRecord[] {
  const keyOf = ({ place }: InfinitySource): string => siteKey(place);
  const spent = new Set(records.filter(({ isCertain }) => isCertain).map(({ sources }) => keyOf(sources[0])));
  const rankOf = (source: InfinitySource): number => Number(spent.has(keyOf(source)));
  return records.map((record) => ({
    ...record,
    sources: record.sources.toSorted((a, b) => rankOf(a) - rankOf(b)),
  }));
}

/** A source whose value is given a name that the use mentions comes before the one that the runtime put first. */
function likeliestSource({ sources, use }: InfinityRecord, { sourceLines }: Acceptance): InfinitySource {
  if (sources.length === 1) return sources[0];
  const around = (
    spot: Parameters<typeof isUsersSpot>[0] & InfinitySource["place"],
    after: number,
  ): string => {
    const column = Number(spot.column);
    const line = sourceLines?.(spot)?.[Number(spot.line) - 1] ?? "";
    return line.slice(Math.max(0, column - NEARBY_COLUMNS), column + after);
  };
  const mentioned = new Set(around({ ...use, operation: "" }, NEARBY_COLUMNS).match(/[\w$]+/g));
  const isNamed = ({ place, generatedFile }: InfinitySource): boolean => {
    const names = [...around({ ...place, generatedFile }, 0).matchAll(/([\w$]+)\s*(?:=(?![=>])|:)/g)];
    return (
      (place.file === use.file || isUsersBirth({ place, generatedFile })) &&
      mentioned.has(names.at(-1)?.[1] ?? "")
    );
  };
  return sources.find(isNamed) ?? sources[0];
}

/** Why it is harmless, if it is. */
function excuseFor(
  { use, value }: InfinityRecord,
  source: InfinitySource,
  hasFailed: boolean,
): string | undefined {
  const what = `${value}, ${wordsOf(use)}`;
  if (use.kind === "crashed") return undefined;
  if (
    source.isConstant &&
    !isUsersBirth(source) &&
    !isUsersSpot(use) &&
    !(hasFailed && fateOf(use) === "used")
  )
    return `${what} by a package that may have meant it`;
  if (hasFailed) return undefined;
  if (use.isUnderTest) return `${what} in a test run that passed`;
  return use.refusal ? `${value}, quoted in an error that was caught` : undefined;
}

function blameFor(record: InfinityRecord, failure: FailureRecord | undefined, acceptance: Acceptance): Blame {
  const source = likeliestSource(record, acceptance);
  const remark = excuseFor(record, source, failure !== undefined);
  const spots = [{ ...source.place, generatedFile: source.generatedFile }, record.use];
  const isAccepted = !remark && spots.some((spot) => hasIgnoreComment(spot, acceptance));
  const verdict = remark ? "harmless" : isAccepted ? "accepted" : record.isCertain ? "fact" : "suspect";
  return { record, source, use: { ...record.use, verdict, remark } };
}

function notesOf({ record: { value, others, isCertain }, source }: Blame): string[] {
  const rivals =
    others === 0 ? "no other was seen" : `there ${others === 1 ? "was 1 other" : `were ${others} others`}`;
  return [
    source.kind && `This is ${source.kind}`,
    isCertain ? "" : `A guess: this is the likeliest source of the ${value}, and ${rivals}`,
  ].filter(Boolean);
}

function siteOf(blames: readonly Blame[]): JudgedSite {
  const uses = inTellingOrder(blames.map(({ use }) => use));
  const leading = blames.find(({ use }) => use === uses[0]) as Blame;
  const { verdict, remark, time } = leading.use;
  const { value, others } = leading.record;
  return {
    ...leading.source,
    ...{ type: "site", tag: 0, time, lastTime: time, status: fateOf(leading.use), uses, verdict, remark },
    count: Math.max(...blames.map(({ source }) => source.count)),
    notes: notesOf(leading),
    tests: [...new Set(blames.flatMap(({ record }) => record.tests ?? []))],
    isSameValue: true,
    isStackOfFirst: leading.source.count > 1 && leading.source.stack !== undefined,
    infinity: { value, others },
  };
}

/** Whether an infinity was used on the very line where the program crashed. */
export function explainsCrash(records: readonly TraceRecord[], crashes: readonly CrashRecord[]): boolean {
  const isAtCrash = ({ use }: InfinityRecord): boolean =>
    crashes.some(({ spots: [top] }) => top?.file === use.file && top.line === use.line);
  return records.some(
    (record) => record.type === "infinity" && record.sources.length > 0 && isAtCrash(record),
  );
}

/** A thread knows only its own sources, so those of the infinities that others had posted are added to a guess. */
function withPostedSources(records: readonly InfinityRecord[]): InfinityRecord[] {
  const posted = records.filter(({ use }) => use.kind === "posted");
  return records.flatMap((record) => {
    if (posted.includes(record)) return [];
    const known = new Set(record.sources.map(({ place }) => siteKey(place)));
    const added = posted
      .filter(({ value, use }) => !record.isCertain && value === record.value && use.time <= record.use.time)
      .flatMap(({ sources }) => sources.slice(0, 1))
      .filter(({ place }) => !known.has(siteKey(place)) && known.add(siteKey(place)));
    const sources = [...added, ...record.sources];
    return sources.length > 0 ? { ...record, sources, others: record.others + added.length } : [];
  });
}

/** One verdict for each source that a use is put down to, in the order of a report. */
export function judgeInfinities(records: readonly TraceRecord[], given: Acceptance = {}): JudgedSite[] {
  const failure = records.findLast((record) => record.type === "failure");
  const crashes = records.filter((record) => record.type === "crash").flatMap(({ spots }) => spots);
  const isCurrent = ({ goesOnUntil, use }: InfinityRecord): boolean =>
    goesOnUntil === undefined ||
    (failure !== undefined &&
      (failure.isStopped === true || crashes[0]?.file === use.file) &&
      (failure.endedAt ?? failure.time ?? 0) <= goesOnUntil);
  const all = records.filter((record) => record.type === "infinity").filter(isCurrent);
  // A crash adds nothing where a use on its line is known.
  const isRepeat = ({ use }: InfinityRecord): boolean =>
    use.kind === "crashed" &&
    all.some(({ use: { kind, file, line } }) => kind !== "crashed" && file === use.file && line === use.line);
  const current = withPostedSources(all.filter((record) => !isRepeat(record)));
  if (current.length === 0) return [];
  const acceptance = withTrueLines(records, given);
  const blames = withSpentLast(current).map((record) => blameFor(record, failure, acceptance));
  // A guess must not be listed under a fact.
  const bySource = groupedBy(blames, ({ source, record }) => `${siteKey(source.place)} ${record.isCertain}`);
  return inReportOrder(bySource.map(siteOf));
}
