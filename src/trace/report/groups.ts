// Decides which sites are told as one entry of a report.

import { isSink, wordsOf } from "../model/events.js";
import { groupedBy } from "../model/keyed.js";
import { isUsersBirth, isUsersSpot } from "../model/owners.js";
import { spotText } from "../model/records.js";
import { isShownInFull, type JudgedSite } from "../verdicts/rule.js";

/** In a minified file, one line is the whole program. */
const SAME_LINE_COLUMNS = 200;
/** Only so many of a line's latest entries are looked at, so that a minified file costs no more than another. */
const LEADERS_PER_LINE = 50;
/** With fewer births than this for one use, each has its own entry. */
const MANY = 4;

export interface Group {
  /** The leader, which matters most; then those on its line, or that passed on the same lost NaN. */
  readonly sites: JudgedSite[];
  /** Sites elsewhere whose NaNs came to the leader's use. */
  readonly sharers: JudgedSite[];
}

function belongsWith(leader: JudgedSite, site: JudgedSite): boolean {
  if (leader.passesOn !== undefined && leader.passesOn === site.passesOn) return true;
  const [a, b] = [leader.place, site.place];
  const isNear = Math.abs(Number(a.column) - Number(b.column)) < SAME_LINE_COLUMNS;
  return a.file === b.file && a.line !== null && a.line === b.line && isNear;
}

function byLine(sites: readonly JudgedSite[]): JudgedSite[][] {
  const groups: JudgedSite[][] = [];
  const nearby = new Map<string, JudgedSite[][]>();
  for (const site of sites) {
    const keys = [`${site.place.file}:${site.place.line}`, site.passesOn ?? []].flat();
    const group = keys.flatMap((key) => nearby.get(key) ?? []).find(([leader]) => belongsWith(leader, site));
    if (group) group.push(site);
    else {
      const led = [site];
      groups.push(led);
      for (const key of keys) nearby.set(key, [...(nearby.get(key) ?? []).slice(-LEADERS_PER_LINE), led]);
    }
  }
  return groups;
}

/** A computed NaN is never told as one of a crowd of literals, nor the user's as one of a package's. */
function sharedUseOf(site: JudgedSite): string | undefined {
  const [use] = site.uses;
  if (!isShownInFull(site) || site.failure || !use || use.line === null) return undefined;
  // A framework writes the whole page from a few lines, so sharing one of those says nothing.
  if (isUsersBirth(site) && !isUsersSpot(use) && site.uses.some(isSink)) return undefined;
  return [site.verdict, Boolean(site.isConstant), isUsersBirth(site), wordsOf(use), spotText(use)].join(" ");
}

/** The sites must be in the order of a report, so that none is led by one that matters less. */
export function grouped(sites: readonly JudgedSite[]): Group[] {
  const lines = byLine(sites);
  const crowds = new Map<JudgedSite[], JudgedSite[]>();
  const absorbed = new Set<JudgedSite[]>();
  // A line that also holds a finding with another use keeps its own entry.
  const keyOf = (line: JudgedSite[]): unknown => {
    const key = sharedUseOf(line[0]);
    return key && line.every((site) => !isShownInFull(site) || sharedUseOf(site) === key) ? key : line;
  };
  for (const [first, ...rest] of groupedBy(lines, keyOf)) {
    if (rest.length + 1 < MANY) continue;
    crowds.set(first, rest.flat().filter(isShownInFull));
    for (const line of rest) absorbed.add(line);
  }
  const harmless = [...absorbed].map((line) => line.filter((site) => !isShownInFull(site)));
  return [...lines.filter((line) => !absorbed.has(line)), ...harmless.filter((line) => line.length > 0)].map(
    (line) => ({ sites: line, sharers: crowds.get(line) ?? [] }),
  );
}
