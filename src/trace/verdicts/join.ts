// Joins the records of any number of threads into one for each site.

import { fateOf } from "../model/events.js";
import { isPackageConstant } from "../model/owners.js";
import { type SiteRecord, STATUSES, type StrayRecord, siteKey, type TraceRecord } from "../model/records.js";

const MAX_TESTS = 5;

function strengthOf({ status }: SiteRecord): number {
  return STATUSES.indexOf(status);
}

/** Applies a use that one thread saw to the site, in another, that it may belong to. */
function withStray(site: SiteRecord, { tag, use }: StrayRecord): SiteRecord {
  const status = tag ? fateOf(use) : "suspected";
  if (tag === 0 && strengthOf(site) >= STATUSES.indexOf(status)) return site;
  const expected = site.expected && status === "escaped" ? "some" : site.expected;
  const used: SiteRecord = { ...site, uses: [...site.uses, use], expected };
  const isStronger = STATUSES.indexOf(status) > strengthOf(site);
  return isStronger ? { ...used, status, time: use.time, isSameValue: false } : used;
}

/** The index of the latest site that an untagged NaN may have come from, or -1. `times` is sorted. */
function suspectBefore(time: number, sites: readonly SiteRecord[], times: readonly number[]): number {
  let [end, high] = [0, times.length];
  while (end < high) {
    const middle = (end + high) >> 1;
    if (times[middle] <= time) end = middle + 1;
    else high = middle;
  }
  const isSuspect = (site: SiteRecord): boolean =>
    site.time <= time && site.status !== "tested" && !isPackageConstant(site);
  while (end > 0 && !isSuspect(sites[end - 1])) end--;
  return end - 1;
}

function union(a?: readonly string[], b?: readonly string[]): readonly string[] | undefined {
  return a && b ? [...new Set([...a, ...b])] : (a ?? b);
}

function expectedOf(sites: readonly SiteRecord[]): SiteRecord["expected"] {
  if (!sites.some(({ expected }) => expected)) return undefined;
  const isStray = ({ expected, status }: SiteRecord): boolean =>
    expected ? expected === "some" : status === "escaped";
  return sites.some(isStray) ? "some" : "all that escaped";
}

function outcomeOf(sites: readonly SiteRecord[]): SiteRecord["testOutcome"] {
  const outcomes = sites.map(({ testOutcome = "unknown" }) => testOutcome);
  return (["failed", "unknown", "passed"] as const).find((outcome) => outcomes.includes(outcome));
}

export function joined(records: readonly TraceRecord[]): SiteRecord[] {
  const sites = records.filter((record) => record.type === "site").sort((a, b) => a.time - b.time);
  const siteTags = new Map<number, number | undefined>();
  // Where threads gave one tag to different sites, it names neither.
  for (const { tag, siteTag } of records.filter((record) => record.type === "alias"))
    siteTags.set(tag, siteTags.has(tag) && siteTags.get(tag) !== siteTag ? undefined : siteTag);
  const indexOfTag = new Map(sites.map(({ tag }, index) => [tag, index]));
  const times = sites.map(({ time }) => time);
  for (const stray of records.filter((record) => record.type === "stray")) {
    if (stray.bits) continue;
    const index = stray.tag
      ? (indexOfTag.get(siteTags.get(stray.tag) ?? stray.tag) ?? -1)
      : suspectBefore(stray.use.time, sites, times);
    if (index >= 0) sites[index] = withStray(sites[index], stray);
  }
  const passing = ({ passesOn }: SiteRecord): number => Number(passesOn !== undefined);
  const merged = new Map<string, SiteRecord>();
  for (const site of sites.sort(
    (a, b) => strengthOf(b) - strengthOf(a) || passing(a) - passing(b) || a.time - b.time,
  )) {
    const best = merged.get(siteKey(site.place));
    merged.set(siteKey(site.place), {
      ...(best ?? site),
      count: (best?.count ?? 0) + site.count,
      lastTime: Math.max(best?.lastTime ?? 0, site.lastTime),
      uses: [...(best?.uses ?? []), ...site.uses],
      tests: union(best?.tests, site.tests)?.slice(0, MAX_TESTS),
      testedIn: union(best?.testedIn, site.testedIn),
      ...(best && { expected: expectedOf([best, site]), testOutcome: outcomeOf([best, site]) }),
    });
  }
  return [...merged.values()];
}
