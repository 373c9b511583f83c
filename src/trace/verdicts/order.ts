// Puts sites, and the uses of each, in the order of a report.

import { fateOf, isSink, wordsOf } from "../model/events.js";
import { isUsersBirth, isUsersSpot } from "../model/owners.js";
import type { Use } from "../model/records.js";
import { type JudgedSite, type JudgedUse, VERDICTS } from "./rule.js";

/** In a minified file, one line is the whole program. */
const COLUMNS_PER_PLACE = 256;

type Preference<Item> = (item: Item) => boolean;

const byVerdict = VERDICTS.map((wanted) => (item: JudgedUse | JudgedSite) => item.verdict === wanted);

/** Each preference counts only between items that the earlier ones cannot tell apart. Last comes the time. */
function sorted<Item extends { time: number }>(
  items: readonly Item[],
  preferences: readonly Preference<Item>[],
): Item[] {
  return items.toSorted((a, b) => {
    const deciding = preferences.find((holds) => holds(a) !== holds(b));
    return deciding ? (deciding(a) ? -1 : 1) : a.time - b.time;
  });
}

const USE_PREFERENCES: readonly Preference<JudgedUse>[] = [
  ...byVerdict,
  ({ isGuess }) => !isGuess,
  ({ kind }) => kind === "assertion",
  isSink,
  (use) => fateOf(use) === "escaped",
  isUsersSpot,
];

const SITE_PREFERENCES: readonly Preference<JudgedSite>[] = [
  ...byVerdict,
  ({ verdict, uses }) => verdict === "fact" && uses[0].kind === "assertion",
  ({ verdict, uses }) => verdict === "fact" && fateOf(uses[0]) === "escaped",
  ({ verdict, status }) => verdict === "harmless" && status === "used",
  isUsersBirth,
];

/** The use that an entry is about comes first. Those on one line are one. */
export function inTellingOrder(uses: readonly JudgedUse[]): JudgedUse[] {
  const keyOf = (use: Use): string =>
    `${wordsOf(use)} ${use.file}:${use.line} ${Math.floor(Number(use.column) / COLUMNS_PER_PLACE)} ${use.calledFrom}`;
  const seen = new Set<string>();
  const distinct = sorted(uses, USE_PREFERENCES).filter(
    (use) => !seen.has(keyOf(use)) && seen.add(keyOf(use)),
  );
  // Where the text may have gone says more than how else it was converted.
  const sink = distinct.findIndex((use) => isSink(use) && use.verdict !== "accepted");
  if (sink > 1) distinct.splice(1, 0, ...distinct.splice(sink, 1));
  return distinct;
}

export function inReportOrder(sites: readonly JudgedSite[]): JudgedSite[] {
  return sorted(sites, SITE_PREFERENCES);
}
