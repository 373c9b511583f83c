// Finds where a NaN was used or escaped, and adds that to its site.

import type { UseKind } from "../../model/events.js";
import { fateOf, isSink, wordsOf } from "../../model/events.js";
import { spotOfFrame } from "../../model/frames.js";
import { isUsersFrame, isUsersSpot } from "../../model/owners.js";
import { type Extent, type Spot, STATUSES, type Status, spotText, type Use } from "../../model/records.js";
import type { Sample, Site } from "../findings.js";
import { findings, now } from "../findings.js";
import { host } from "../host.js";
import type { Event, Happening } from "./events.js";
import { deepTrace, framesIn, spotsOf } from "./stacks.js";

/** A framework's own frames lie between a sink and the user's. */
const SINK_FRAMES = 64;
/** More than a report shows, since the first may all be accepted. */
const MAX_USES = 32;
/** A stack is slow to read, so after this many, only now and then. */
const STACKS_PER_EVENT = 256;
const STACK_FRAMES = 24;
const NOWHERE: Spot = { file: "node:internal", line: null, column: null };

/** A use, with what a host that reads its source maps later needs to finish it. */
export interface OpenUse extends Use {
  /** The stack at a sink. The use belongs to its first frame that proves to be the user's. */
  readonly callers?: readonly Spot[];
  /** It is only quoted in an error, if one of these frames proves to lie in the code that words that. */
  readonly wording?: { readonly extent: Extent; readonly frames: readonly Spot[] };
}

function openQuestionsOf({ callers = [], wording }: OpenUse): string {
  return [...callers, ...(wording?.frames ?? [])].map(spotText).join();
}

/** Counts the event in `eventCounts`, and says whether this time could tell of a new place. */
export function isWorthPlacing(
  eventCounts: Map<object, number>,
  event: Event,
  isByStack = !event.at,
): boolean {
  const times = eventCounts.get(event) ?? 0;
  eventCounts.set(event, times + 1);
  return isByStack ? times < STACKS_PER_EVENT || (times & (times - 1)) === 0 : times === 0;
}

/** A test runner formats the values that it is given, which is no escape. Its console is one. */
export function useOf({
  event: { kind, sink, at, scope },
  boundary,
  isGuess,
}: Happening): OpenUse | undefined {
  const described = {
    kind: kind as UseKind,
    sink,
    time: now(),
    ...(host.runsTests && { isUnderTest: true as const }),
    ...(isGuess && { isGuess: true as const }),
  };
  if (at) return { ...described, ...at, scope };
  if (isSink(described)) {
    const placed = spotsOf(deepTrace(boundary, SINK_FRAMES)).map((spot) => host.placeFrame(spot));
    const spot = placed.find(isUsersSpot) ?? placed[0] ?? NOWHERE;
    return { ...described, ...spot, ...(host.placeLater && { callers: placed }) };
  }
  const spots = spotsOf(deepTrace(boundary, STACK_FRAMES));
  const caller = spots.find(({ file }) => !host.isTool?.(file));
  if (caller === spots[0]) return { ...described, ...(caller ? host.placeFrame(caller) : NOWHERE) };
  const isConsole = /console/i.test(spots[0].file) || kind === "printed";
  return isConsole && caller ? { ...described, kind: "printed", ...host.placeFrame(caller) } : undefined;
}

/** Adds the user's file that led to a use inside a package, by which a baseline tells one caller from another. */
export function withCaller(use: Use, { boundary }: Happening): Use {
  if (isUsersSpot(use)) return use;
  const caller = framesIn(deepTrace(boundary, SINK_FRAMES)).find(isUsersFrame);
  return caller ? { ...use, calledFrom: host.placeFrame(spotOfFrame(caller) as Spot).file } : use;
}

export function addUse(site: Site, use: Use, sample: Sample | undefined): void {
  const { uses } = site;
  const isAlike = (other: Use): boolean =>
    wordsOf(other) === wordsOf(use) &&
    other.isGuess === use.isGuess &&
    other.calledFrom === use.calledFrom &&
    !other.refusal === !use.refusal &&
    "wording" in other === "wording" in use;
  const isSame = (other: Use): boolean =>
    isAlike(other) &&
    other.file === use.file &&
    other.line === use.line &&
    other.column === use.column &&
    openQuestionsOf(other) === openQuestionsOf(use);
  if (uses.some(isSame)) return;
  // Past the limit, only a use that says something new.
  const ownerOf = (one: Use): string | false => isUsersSpot(one) && one.file;
  if (uses.length >= MAX_USES && uses.some((other) => isAlike(other) && ownerOf(other) === ownerOf(use)))
    return;
  const status: Status = use.isGuess ? "suspected" : fateOf(use);
  const isFirstOwn =
    status === site.status && status === "used" && isUsersSpot(use) && !uses.some(isUsersSpot);
  // The registry makes a new sample each time, but with the birth's own list of operands.
  const isOfAnotherBirth = sample !== undefined && sample.details !== site.shown?.details;
  if (STATUSES.indexOf(status) > STATUSES.indexOf(site.status) || isFirstOwn || (sample && isFinal(use))) {
    if (isOfAnotherBirth)
      for (const [i, earlier] of uses.entries()) uses[i] = { ...earlier, isOfAnotherBirth };
    Object.assign(site, {
      status,
      time: use.time,
      isSameValue: sample !== undefined,
      shown: sample ?? site.first,
    });
    uses.push(use);
  } else {
    uses.push(isOfAnotherBirth ? { ...use, isOfAnotherBirth } : use);
  }
  host.listener?.changed(site);
}

/** For uses that a later test has shown to be harmless. */
export function takeBack(site: Site, isExcused: (use: Use) => boolean): void {
  const kept = site.uses.filter((use) => !isExcused(use));
  if (kept.length === site.uses.length) return;
  site.uses.splice(0, Infinity, ...kept);
  const reached = kept.map((use): Status => (use.isGuess ? "suspected" : fateOf(use)));
  site.status =
    STATUSES.findLast((status) => reached.includes(status)) ?? (site.testedIn ? "tested" : "unseen");
  host.listener?.changed(site);
}

function isFinal({ kind, isGuess }: Use): boolean {
  return kind === "assertion" && !isGuess;
}

/** Counts each use within these lines as this event too. */
export function escalateUses(event: Event & { at: Spot }, lastLine: number): void {
  const { at } = event;
  const isWithin = ({ file, line }: Use): boolean =>
    file === at.file && Number(line) >= Number(at.line) && Number(line) <= lastLine;
  for (const site of findings.sites.values()) {
    const use = site.uses.find(isWithin);
    if (use)
      addUse(
        site,
        { ...use, ...at, refusal: undefined, kind: "assertion", sink: undefined, time: now() },
        site.isSameValue ? site.shown : undefined,
      );
  }
}
