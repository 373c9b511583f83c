// The report as data, which the terminal and the HTML view both show. Every string in it is plain text.

import {
  callText,
  expressionText,
  isPackageConstant,
  placeText,
  type SiteRecord,
  type Spot,
  siteKey,
  spotText,
  type TraceRecord,
  type Use,
} from "../records.js";
import { judge } from "../verdicts/judge.js";
import { type Acceptance, type JudgedSite, REPORTED_USES } from "../verdicts/rule.js";
import { type Excerpt, excerptAt } from "./excerpt.js";
import { gapLines } from "./gaps.js";
import { callerOf, type Frame, foldFrames } from "./stack.js";
import { counted } from "./text.js";

/** What the platform adds to a report. */
export interface Presentation extends Acceptance {
  /** Makes paths in a line of text shorter. */
  shorten(text: string): string;
  sourceLines(spot: Spot): string[] | undefined;
  /** Places a stack's frames in the user's sources. */
  frames(site: SiteRecord): string[];
  isOnDisk?(file: string): boolean;
}

export interface Mention {
  readonly label: string;
  readonly place: string;
  readonly excerpt?: Excerpt;
}

export interface Entry {
  /** The `siteKey` of each site in it. */
  readonly keys: readonly string[];
  readonly verdict: JudgedSite["verdict"];
  /** The operation with its values, or the exception. */
  readonly title: string;
  readonly place: string;
  /** The files of its birth and its uses. */
  readonly files: readonly string[];
  readonly births: string;
  readonly fate: string;
  readonly culprits: string;
  readonly notes: readonly string[];
  readonly excerpt?: Excerpt;
  readonly frames: readonly Frame[];
  readonly uses: readonly Mention[];
}

export interface Report {
  readonly headline: string;
  /** Those shown in full come first. */
  readonly entries: readonly Entry[];
  /** The line that counts accepted sites, which have no entries. Empty if there is none. */
  readonly accepted: string;
  readonly footnotes: readonly string[];
}

/** In a minified file, one line is the whole program. */
const SAME_LINE_COLUMNS = 200;
const USES_WITH_EXCERPT = 2;

function belongsWith(leader: JudgedSite, site: JudgedSite): boolean {
  if (leader.passesOn !== undefined && leader.passesOn === site.passesOn) return true;
  const [a, b] = [leader.place, site.place];
  const isNear = Math.abs(Number(a.column) - Number(b.column)) < SAME_LINE_COLUMNS;
  return a.file === b.file && a.line !== null && a.line === b.line && isNear;
}

/** Sites on one line, and later operations on one lost NaN, are one finding. The most relevant leads. */
function grouped(sites: readonly JudgedSite[]): JudgedSite[][] {
  const groups: JudgedSite[][] = [];
  const nearby = new Map<string, JudgedSite[][]>();
  for (const site of sites) {
    const keys = [
      `${site.place.file}:${site.place.line}`,
      ...(site.passesOn === undefined ? [] : [site.passesOn]),
    ];
    const group = keys.flatMap((key) => nearby.get(key) ?? []).find(([leader]) => belongsWith(leader, site));
    if (group) group.push(site);
    else groups.push([site]);
    if (!group)
      for (const key of keys)
        nearby.set(key, [...(nearby.get(key) ?? []).slice(-50), groups[groups.length - 1]]);
  }
  return groups;
}

function titleOf({ exception, place, operands }: SiteRecord): string {
  return exception ?? (place.inside ? callText(place) : expressionText(place.operation, operands));
}

/** "was printed", but "decided a sort". */
function asClause(how: string): string {
  return /^(printed|turned|formatted|set|drawn|given|written|passed)\b/.test(how) ? `was ${how}` : how;
}

function fateOf({ status, uses: [use], failure }: JudgedSite): string {
  const known = use && !use.isGuess ? `${use.fate}: ${use.how}` : status === "tested" ? "tested for" : "";
  if (failure)
    return `${known && `${known}; `}a guess: it is among the last NaNs before the program ${failure}`;
  return use?.isGuess ? `a guess: a NaN with no tag ${asClause(use.how)} after this birth` : known;
}

function notesOf([site, ...others]: readonly JudgedSite[], { isOnDisk }: Presentation): string[] {
  const notes = [...site.notes];
  if (site.generatedAt?.length && isOnDisk && !isOnDisk(site.place.file))
    notes.push(
      `That file is not on disk; the code that ran is at ${site.generatedFile}:${site.generatedAt.join(":")}`,
    );
  if (!site.isSameValue && site.count > 1)
    notes.push("The value no longer says which birth it was; this shows the site's first");
  else if (site.isStackOfFirst) notes.push("The stack is that of the site's first birth");
  for (const other of others.slice(0, 3)) {
    const fate = fateOf(other);
    notes.push(`Also ${titleOf(other)} at ${placeText(other.place)}${fate && ` (${fate})`}`);
  }
  if (others.length > 3) notes.push(`And ${counted(others.length - 3, "more site")} like these`);
  return notes;
}

function mentionOf(use: Use, hasExcerpt: boolean, presentation: Presentation): Mention {
  const label = use.isGuess
    ? `A guess: a NaN ${asClause(use.how)}`
    : `${use.fate === "used" ? "Used" : "Escaped"}: ${use.how}`;
  const excerpt = hasExcerpt ? excerptAt(use, presentation.sourceLines) : undefined;
  return { label, place: presentation.shorten(spotText(use)), excerpt };
}

function entryOf(group: readonly JudgedSite[], presentation: Presentation): Entry {
  const [site] = group;
  const { shorten } = presentation;
  const isFull = site.verdict !== "harmless";
  const uses = site.uses
    .filter(({ verdict }) => site.failure || verdict === "fact" || verdict === "suspect")
    .slice(0, REPORTED_USES)
    .filter(({ line }) => line !== null);
  const { source, culprits, place } = site;
  const isTelling = culprits.length > 0 && source && isFull;
  const frames = isFull || place.line === null ? presentation.frames(site) : [];
  // A module with no lines has only the user's call into it to show.
  const caller = place.line === null ? callerOf(frames) : undefined;
  const called = caller ? `${isFull ? "Called" : "called"} from ${shorten(spotText(caller))}` : "";
  return {
    keys: group.map((one) => siteKey(one.place)),
    verdict: site.verdict,
    title: titleOf(site),
    place: shorten(placeText(place)),
    files: [...new Set([place, ...uses].map(({ file }) => shorten(file)))],
    births: counted(
      group.reduce((sum, { count }) => sum + count, 0),
      "birth",
    ),
    fate: fateOf(site),
    culprits: culprits.join(", ") + (isTelling ? `, in ${source}` : "") || (isFull ? "" : called),
    notes: isFull ? [...notesOf(group, presentation).map(shorten), called].filter(Boolean) : [],
    excerpt: isFull
      ? excerptAt(caller ?? { ...place, generatedFile: site.generatedFile }, presentation.sourceLines)
      : undefined,
    frames: isFull ? foldFrames(frames, shorten) : [],
    uses: isFull ? uses.map((use, i) => mentionOf(use, i < USES_WITH_EXCERPT, presentation)) : [],
  };
}

function headlineOf(sites: readonly JudgedSite[], records: readonly TraceRecord[]): string {
  if (sites.length === 0) {
    const stray = records.find((record) => record.type === "stray");
    const elsewhere = stray
      ? `, but one from elsewhere ${stray.use.fate === "used" ? "was used" : "escaped"}: ${stray.use.how}`
      : "";
    return `no NaN was born in traced code${elsewhere}.`;
  }
  const births = sites.reduce((sum, { count }) => sum + count, 0);
  const facts = sites.filter(({ verdict }) => verdict === "fact");
  const escaped = facts.filter(({ uses }) =>
    uses.some((use) => use.verdict === "fact" && use.fate === "escaped"),
  ).length;
  const used = facts.length - escaped;
  const uses = used > 0 ? `, ${used} with a use` : "";
  return `${counted(births, "NaN")} born at ${counted(sites.length, "site")}, ${escaped || "none"} with an escape${uses}.`;
}

export function reportOf(records: readonly TraceRecord[], presentation: Presentation): Report {
  // A package's own NaN constants are part of it, like any other constant, until something comes of one.
  const sites = judge(records, presentation).filter(
    (site) => site.verdict !== "harmless" || !isPackageConstant(site),
  );
  const isUnexplained = (record: TraceRecord): boolean =>
    record.type === "stray" &&
    record.tag === 0 &&
    sites.length > 0 &&
    sites.every(({ verdict }) => verdict === "harmless");
  const stray = records.find(isUnexplained);
  const strayNote =
    stray?.type === "stray"
      ? [
          `a NaN with no tag ${asClause(stray.use.how)} at ${presentation.shorten(spotText(stray.use))}; its birth was not seen.`,
        ]
      : [];
  const listed = sites.filter(({ verdict }) => verdict !== "accepted");
  const accepted = sites.length - listed.length;
  return {
    headline: headlineOf(sites, records),
    entries: grouped(listed).map((group) => entryOf(group, presentation)),
    accepted: accepted > 0 ? `${counted(accepted, "site")} accepted by a comment or the baseline.` : "",
    footnotes: [...strayNote, ...gapLines(records, presentation.shorten)],
  };
}
