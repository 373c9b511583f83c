// Records what the program's errors tell: that a NaN was only quoted in one, and where an uncaught one arose.

import { functionOfFrame } from "../../model/frames.js";
import { isInside, type Use } from "../../model/records.js";
import type { Site } from "../findings.js";
import { findings, isWatching } from "../findings.js";
import { host } from "../host.js";
import type { Happening } from "./events.js";
import { noteCrashOnInfinity } from "./infinity-uses.js";
import { deepTrace, framesIn, spotsOf } from "./stacks.js";
import type { OpenUse } from "./uses.js";

/** A helper that words the message may lie some calls away. */
const WORDING_FRAMES = 8;
/** How often a site's use is looked at afresh, while it is not known whether it only words an error. */
const MAX_UNSETTLED_QUOTES = 64;

/** Adds the code that is wording an error, if this use quotes in it a NaN that has been tested for. */
export function withRefusal(use: Use, site: Site, { event, boundary }: Happening): OpenUse {
  const { refusal } = findings;
  if (!refusal || !site.testedIn || (use.kind !== "text" && use.kind !== "json")) return use;
  const frames = isInside(use, refusal) ? [use] : spotsOf(deepTrace(boundary, WORDING_FRAMES));
  if (frames[0] === use || frames.some((spot) => isInside(host.placeFrame(spot), refusal))) {
    // The same place may quote it next for another reason.
    site.eventCounts.delete(event);
    return { ...use, refusal };
  }
  if (!host.placeLater) return use;
  const times = site.eventCounts.get(refusal) ?? 0;
  site.eventCounts.set(refusal, times + 1);
  if (times < MAX_UNSETTLED_QUOTES) site.eventCounts.delete(event);
  return { ...use, wording: { extent: refusal, frames } };
}

/** The program's own exceptions have sites, but are no births. */
function hasSites(): boolean {
  return findings.hasBirths || [...findings.sites.values()].some(({ shown }) => shown);
}

/** Takes the stack of an uncaught error, or nothing where what was thrown has none. */
export function noteCrash(stack: string | undefined): void {
  if (!isWatching() && !hasSites()) return;
  const frames = framesIn({ stack });
  const spots = spotsOf({ stack }).map((spot) => host.placeFrame(spot));
  if (stack) noteCrashOnInfinity(stack, spots);
  if (!hasSites() && findings.infinities.size === 0) return;
  findings.crash = { type: "crash", spots, functions: frames.map(functionOfFrame) };
  host.listener?.changed(findings.crash);
}
