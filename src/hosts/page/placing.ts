// A page records what a stack tells it in the positions of the code that ran. This leads such records back to the
// user's files, and settles what hung on that: whose code it was, and whether it was wording an error.

import { fateOf, wordsOf } from "../../trace/model/events.js";
import { isUsersSpot } from "../../trace/model/owners.js";
import {
  isInside,
  type Place,
  type SiteDescription,
  type SiteRecord,
  type Spot,
  siteKey,
  spotText,
  type TraceRecord,
  type Use,
} from "../../trace/model/records.js";
import type { OpenUse } from "../../trace/runtime/sites/uses.js";
import { judgeInfinities } from "../../trace/verdicts/infinities.js";
import { judge } from "../../trace/verdicts/judge.js";
import { isShownInFull } from "../../trace/verdicts/rule.js";
import { withWhereabouts } from "./elements.js";
import { placedStack } from "./stacks.js";

export type Placer = (spot: Spot) => Spot;

function placedUse({ callers = [], wording, ...use }: OpenUse, place: Placer): Use {
  const own = callers.find((caller) => isUsersSpot(caller) && isUsersSpot(place(caller)));
  const isRefused = wording?.frames.some((frame) => isInside(place(frame), wording.extent));
  return { ...use, ...place(own ?? callers[0] ?? use), ...(isRefused && { refusal: wording?.extent }) };
}

/** The birth's own place is open too where only a stack told of it, as in generated code. */
function placedBirth<Birth extends SiteDescription & { place: Place; stack?: string }>(
  birth: Birth,
  place: Placer,
): Birth {
  const spot: Spot = place(birth.place);
  const { generatedFile = birth.generatedFile, ...position } = spot;
  const placed = { ...birth, generatedFile, place: { ...birth.place, ...position } };
  return { ...placed, stack: placedStack(placed, place) };
}

function placedSite(site: SiteRecord, place: Placer): SiteRecord {
  const distinct = new Map<string, Use>();
  for (const use of site.uses.map((open) => placedUse(open, place))) {
    const key = [wordsOf(use), use.isGuess, !use.refusal, spotText(use)].join();
    // A package's own use of a NaN with no tag is no ground for a guess.
    const isGroundless = use.isGuess && fateOf(use) === "used" && !isUsersSpot(use);
    if (!isGroundless && !distinct.has(key)) distinct.set(key, use);
  }
  const uses = [...distinct.values()];
  const isCleared = site.status === "suspected" && uses.length === 0;
  const status = isCleared ? (site.testedIn ? "tested" : "unseen") : site.status;
  return withWhereabouts({ ...placedBirth(site, place), uses, status });
}

/**
 * The keys of the sites that may be shown in full, by all that is known with no map. Code that is not placed counts as
 * the user's unless its URL says otherwise, and no comment is read, so placing can only excuse a site.
 */
export function candidatesIn(records: readonly TraceRecord[]): Set<string> {
  // Where a crash was can tell against any use.
  const hasCrashed = records.some(({ type }) => type === "crash");
  const sites = [...judge(records), ...judgeInfinities(records)];
  const candidates = sites.filter((site) => isShownInFull(site) || (hasCrashed && site.uses.length > 0));
  return new Set(candidates.map(({ place }) => siteKey(place)));
}

/** Places what a report on the candidates would show. Any other site loses its stack. */
export function placedRecords(
  records: readonly TraceRecord[],
  candidates: ReadonlySet<string>,
  place: Placer,
): TraceRecord[] {
  const isCandidate = (birth: { place: Place }): boolean => candidates.has(siteKey(birth.place));
  return records.map((record): TraceRecord => {
    switch (record.type) {
      case "site":
        // Even a harmless entry names the caller of a module that has no lines.
        return isCandidate(record) || record.place.line === null
          ? placedSite(record, place)
          : { ...record, stack: undefined };
      case "infinity":
        return record.sources.some(isCandidate)
          ? {
              ...record,
              use: placedUse(record.use, place),
              sources: record.sources.map((source) => placedBirth(source, place)),
            }
          : record;
      case "stray":
        return { ...record, use: placedUse(record.use, place) };
      case "crash":
        return { ...record, spots: record.spots.map(place) };
      default:
        return record;
    }
  });
}
