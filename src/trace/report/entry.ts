// Puts one entry of a report into words. Every string in it is plain text.

import { counted } from "../../terminal/text.js";
import { clauseOf, fateOf, isSink, wordsOf } from "../model/events.js";
import type { Frame } from "../model/frames.js";
import { groupedBy } from "../model/keyed.js";
import { isOfLoading, isPackageConstant, isUsersBirth, isUsersSpot } from "../model/owners.js";
import {
  placeText,
  type SiteRecord,
  type Spot,
  siteKey,
  spotText,
  titleOf,
  type Use,
} from "../model/records.js";
import {
  type Acceptance,
  isShownInFull,
  type JudgedSite,
  type JudgedUse,
  REPORTED_USES,
} from "../verdicts/rule.js";
import { type Excerpt, excerptAt } from "./excerpt.js";
import type { Group } from "./groups.js";
import { callerOf, foldFrames, type ShownFrame } from "./stack.js";

/** What the platform adds to a report. */
export interface Presentation extends Acceptance {
  /** Makes paths in a line of text shorter. */
  shorten(text: string): string;
  /** Each use asks, so it must not read or split a file twice. */
  sourceLines(spot: Spot): string[] | undefined;
  /** Places a stack's frames in the user's sources. */
  frames(site: SiteRecord): Frame[];
  isOnDisk?(file: string): boolean;
}

export interface Mention {
  readonly label: string;
  readonly place: string;
  readonly spot: Spot;
  readonly excerpt?: Excerpt;
}

export interface Details {
  /** The operation with its values, or the exception. */
  readonly title: string;
  /** The operation as it was written. */
  readonly source?: string;
  readonly place: string;
  readonly spot: Spot;
  /** The user's call that led to a birth in a package, unless `uses` has it. */
  readonly call?: Mention;
  /** The files of its births and its uses. */
  readonly files: readonly string[];
  readonly births: string;
  readonly fate: string;
  readonly culprits: string;
  readonly notes: readonly string[];
  readonly excerpt?: Excerpt;
  readonly frames: readonly ShownFrame[];
  readonly uses: readonly Mention[];
}

export interface ReportEntry {
  readonly verdict: JudgedSite["verdict"];
  /** "NaN", "Infinity" or "-Infinity". */
  readonly value: string;
  readonly siteCount: number;
  /** The `siteKey` of each site in it. */
  keys(): string[];
  /** What it is known by after an edit that moves its line. */
  readonly identity: string;
  /** The `how` of each of its uses. */
  hows(): string[];
  /** Made on demand, so that an entry which is not shown costs next to nothing. A view may ask for fewer notes. */
  details(maxKinds?: number): Details;
}

const USES_WITH_EXCERPT = 2;
const NAMED_NEIGHBOURS = 3;
const NAMED_PLACES = 3;

function outcomeOf({ status, uses: [use], failure, remark, defeated }: JudgedSite): string {
  if (remark) return remark;
  if (defeated) return `a guess: the call that made it then gave up, with the NaN at ${placeText(defeated)}`;
  const known =
    use && !use.isGuess ? `${fateOf(use)}: ${wordsOf(use)}` : status === "tested" ? "tested for" : "";
  if (failure)
    return `${known && `${known}; `}a guess: it is among the last NaNs before the program ${failure}`;
  return use?.isGuess ? `a guess: a NaN with no tag ${clauseOf(use)} after this birth` : known;
}

/** The rarest kind of birth comes first, since the odd one out is the likeliest bug. */
function sharerNotes({ sites: [leader], sharers }: Group, maxKinds: number): string[] {
  if (sharers.length === 0) return [];
  const kindOf = ({ place, operands }: JudgedSite): string =>
    [place.file, place.operation, ...operands.map((text) => text.replace(/-?[\d.]*[1-9][\d.]*/g, "1"))].join(
      " ",
    );
  const size = (kind: JudgedSite[]): number => kind.length + Number(kindOf(kind[0]) === kindOf(leader));
  const kinds = groupedBy(sharers, kindOf).sort((a, b) => size(a) - size(b));
  const named = kinds.slice(0, maxKinds).map(([first, ...alike]) => {
    const places = alike.slice(0, NAMED_PLACES).map(({ place }) => placeText(place));
    const more = alike.length > NAMED_PLACES ? ", …" : "";
    const others = alike.length > 0 ? `, and ${alike.length} like it: ${places.join(", ")}${more}` : "";
    return `Also ${titleOf(first)} at ${placeText(first.place)}${others}`;
  });
  const unnamed = kinds.slice(maxKinds).flat().length;
  return [
    `NaNs from ${counted(sharers.length, "more site")} came to the same use`,
    ...named,
    ...(unnamed > 0 ? [`And ${counted(unnamed, "more site")}, which --json lists`] : []),
  ];
}

function testNotes(sites: readonly JudgedSite[]): string[] {
  const tests = [...new Set(sites.filter(isShownInFull).flatMap((site) => site.tests ?? []))];
  const names = tests.slice(0, NAMED_PLACES).map((name) => `"${name}"`);
  const more = tests.length > names.length ? " and others" : "";
  return tests.length > 0 ? [`In the test${tests.length > 1 ? "s" : ""} ${names.join(", ")}${more}`] : [];
}

function notesOf([site, ...others]: readonly JudgedSite[], { isOnDisk }: Presentation): string[] {
  const notes = [...site.notes];
  if (site.generatedAt?.length && isOnDisk && !isOnDisk(site.place.file))
    notes.push(
      `That file is not on disk; the code that ran is at ${site.generatedFile}:${site.generatedAt.join(":")}`,
    );
  if (!site.isSameValue && site.count > 1)
    notes.push("The value no longer says which birth it was; this shows the site's first");
  else if (site.isStackOfFirst)
    notes.push("The stack is that of the site's first birth, which is one of several");
  else if ((tellingUses(site)[0] ?? site.uses[0])?.isOfAnotherBirth)
    notes.push("This birth is one of several, and the first use below was of another");
  if (isPackageConstant(site) && !site.infinity)
    notes.unshift("That is only where the package gave up. The cause is likely in what it was given");
  for (const other of others.slice(0, NAMED_NEIGHBOURS)) {
    const fate = [outcomeOf(other), ...leadsToInfinity(other)].filter(Boolean).join("; ");
    notes.push(`Also ${titleOf(other)} at ${placeText(other.place)}${fate && ` (${fate})`}`);
  }
  if (others.length > NAMED_NEIGHBOURS)
    notes.push(`And ${counted(others.length - NAMED_NEIGHBOURS, "more site")} like these`);
  return notes;
}

function mentionOf(use: Use, hasExcerpt: boolean, presentation: Presentation): Mention {
  const label = use.isGuess
    ? `A guess: a NaN ${clauseOf(use)}`
    : `${fateOf(use) === "used" ? "Used" : "Escaped"}: ${wordsOf(use)}`;
  const excerpt = hasExcerpt ? excerptAt(use, presentation.sourceLines) : undefined;
  return { label, place: presentation.shorten(spotText(use)), spot: use, excerpt };
}

function callMention(call: Spot, { shorten, sourceLines }: Presentation): Mention {
  return {
    label: "Your call into it",
    place: shorten(spotText(call)),
    spot: call,
    excerpt: excerptAt(call, sourceLines),
  };
}

/** A suspect of the program's failure has no use that matters, so it shows those that led up to it. */
function tellingUses({ uses, failure, defeated }: JudgedSite): JudgedUse[] {
  const told = uses
    .filter((use) => (failure || defeated ? use.verdict !== "accepted" : isShownInFull(use)))
    .slice(0, REPORTED_USES)
    .filter(({ line }) => line !== null);
  // The user's own line says more than the one in a framework that wrote to the page.
  const isByFramework = told.length > 0 && isSink(told[0]) && !isUsersSpot(told[0]);
  return isByFramework
    ? [...new Set([...told.filter((use) => isUsersSpot(use) && !use.isGuess), ...told])]
    : told;
}

/** The note that leads from a NaN back to the infinity that it came of, as a clause. */
function leadsToInfinity({ infinityNote }: JudgedSite): string[] {
  return infinityNote ? [infinityNote[0].toLowerCase() + infinityNote.slice(1)] : [];
}

function detailsOf(group: Group, presentation: Presentation, maxKinds: number): Details {
  const sites = [...group.sites, ...group.sharers];
  const [site] = sites;
  const { shorten } = presentation;
  const isFull = isShownInFull(site);
  const uses = tellingUses(site);
  const { source, culprits, place } = site;
  const isTelling = culprits.length > 0 && source && isFull;
  const isInPackage = !isFull && site.status === "used" && !isUsersBirth(site) && !site.remark;
  const frames = isFull || isInPackage || place.line === null ? presentation.frames(site) : [];
  // A module with no lines has only the user's call into it to show.
  const caller = place.line === null || isInPackage ? callerOf(frames) : undefined;
  const usersCall = isFull && !isUsersBirth(site) && !isOfLoading(site.stack) ? callerOf(frames) : undefined;
  const call = usersCall && callMention(usersCall, presentation);
  const spot = { ...place, generatedFile: site.generatedFile };
  const called = caller ? `${isFull ? "Called" : "called"} from ${shorten(spotText(caller))}` : "";
  return {
    title:
      site.infinity && site.verdict === "suspect" && !site.isConstant
        ? `${site.infinity.value} from ${titleOf(site)}`
        : titleOf(site),
    source: site.exception || site.isConstant ? undefined : source,
    place: shorten(placeText(place)),
    spot,
    call: isPackageConstant(site) ? undefined : call,
    files: [...new Set([...sites.map((one) => one.place), ...uses].map(({ file }) => shorten(file)))],
    births:
      counted(
        sites.reduce((sum, { count }) => sum + count, 0),
        "birth",
      ) + (isFull || sites.length === 1 ? "" : ` at ${counted(sites.length, "site")}`),
    fate: [
      shorten(outcomeOf(site)) + (isInPackage ? ` at ${shorten(spotText(site.uses[0]))}` : ""),
      ...(isFull ? [] : leadsToInfinity(site).map(shorten)),
    ]
      .filter(Boolean)
      .join("; "),
    culprits: [culprits.join(", ") + (isTelling ? `, in ${source}` : ""), !isFull && called]
      .filter(Boolean)
      .join("; "),
    notes: isFull
      ? [
          ...[...notesOf(group.sites, presentation), ...sharerNotes(group, maxKinds)].map(shorten),
          called,
          ...testNotes(sites),
        ].filter(Boolean)
      : [],
    excerpt: isFull ? excerptAt(caller ?? spot, presentation.sourceLines) : undefined,
    frames: isFull ? foldFrames(frames, shorten) : [],
    uses: isFull
      ? [
          ...(call && isPackageConstant(site) ? [call] : []),
          ...uses.map((use, i) => mentionOf(use, i < USES_WITH_EXCERPT, presentation)),
        ]
      : [],
  };
}

export function entryOf(group: Group, presentation: Presentation): ReportEntry {
  const { sites, sharers } = group;
  const [{ place, enclosing, source, exception }] = sites;
  return {
    identity: [place.file, enclosing, source ?? exception ?? place.operation].join("\n"),
    verdict: sites[0].verdict,
    value: sites[0].infinity?.value ?? "NaN",
    siteCount: sites.length + sharers.length,
    keys: () => [...sites, ...sharers].map(({ place }) => siteKey(place)),
    hows: () => sites[0].uses.map(wordsOf),
    details: (maxKinds = Infinity) => detailsOf(group, presentation, maxKinds),
  };
}
