// Joins the records of any number of threads, and puts the sites in the order of a report.
import {
  FAILED_ASSERTION,
  type FailureRecord,
  isOwn,
  isOwnSite,
  isSink,
  type Place,
  type SiteRecord,
  STATUSES,
  type StrayRecord,
  siteKey,
  type TraceRecord,
  type Use,
} from "../records.js";

const MAX_USES = 5;
const MAX_SUSPECTS = 3;

export interface RankedSite extends SiteRecord {
  /** A fact and a suspect are shown in full. */
  readonly verdict: "fact" | "suspect" | "folded";
  /** Present where it is a suspect only because of how the program ended. */
  readonly failure?: string;
}

export interface Origin extends Place {
  /** As source text, such as `Infinity`, `undefined` or `"12px"`. */
  readonly operands: readonly string[];
  readonly count: number;
  readonly escaped: boolean;
  /** Present where the link to an escape, or to the program's failure, is a guess. */
  readonly suspected?: true;
  /** The operation as written. */
  readonly source?: string;
  /** The first few places where one of its NaNs was used or escaped. Guesses are left out. */
  readonly uses: readonly Pick<Use, "how" | "file" | "line" | "column">[];
}

export interface Origins {
  readonly version: 1;
  readonly origins: Origin[];
}

function strengthOf({ status }: SiteRecord): number {
  return STATUSES.indexOf(status);
}

/** Applies a use that one thread saw to the site, in another, that it may belong to. */
function withStray(site: SiteRecord, { tag, use }: StrayRecord): SiteRecord {
  const status = tag ? use.fate : "suspected";
  if (tag === 0 && strengthOf(site) >= STATUSES.indexOf(status)) return site;
  const uses = [...site.uses, use];
  const isStronger = STATUSES.indexOf(status) > strengthOf(site);
  return isStronger ? { ...site, status, time: use.time, uses, isSameValue: false } : { ...site, uses };
}

/** The use that an entry is about comes first: a fact, a failed assertion, a page, an escape, one in the user's files. */
function tellingUses(uses: readonly Use[]): Use[] {
  const weight = (use: Use): number =>
    (use.isGuess ? 0 : 16) +
    (use.how === FAILED_ASSERTION ? 8 : 0) +
    (isSink(use) ? 4 : 0) +
    (use.fate === "escaped" ? 2 : 0) +
    +isOwn(use);
  const sorted = uses.toSorted((a, b) => weight(b) - weight(a) || a.time - b.time);
  // Those on one line are one, unless the line is a whole minified file.
  const keyOf = ({ how, file, line, column }: Use): string => `${how} ${file}:${line} ${Number(column) >> 8}`;
  const distinct = sorted.filter((use, i) => sorted.findIndex((other) => keyOf(other) === keyOf(use)) === i);
  // Where the text may have gone says more than how else it was converted.
  const sink = distinct.findIndex(isSink);
  if (sink > 1) distinct.splice(1, 0, ...distinct.splice(sink, 1));
  return distinct.slice(0, MAX_USES);
}

function joined(records: readonly TraceRecord[]): SiteRecord[] {
  const sites = records.filter((record) => record.type === "site").sort((a, b) => a.time - b.time);
  const siteTags = new Map<number, number | undefined>();
  // Where threads gave one tag to different sites, it names neither.
  for (const { tag, siteTag } of records.filter((record) => record.type === "alias"))
    siteTags.set(tag, siteTags.has(tag) && siteTags.get(tag) !== siteTag ? undefined : siteTag);
  for (const stray of records.filter((record) => record.type === "stray")) {
    const index = sites.findLastIndex((site) =>
      stray.tag
        ? site.tag === (siteTags.get(stray.tag) ?? stray.tag)
        : site.time <= stray.use.time && site.status !== "tested" && !isPackageConstant(site),
    );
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
      uses: tellingUses([...(best?.uses ?? []), ...site.uses]),
    });
  }
  return [...merged.values()];
}

export function isPackageConstant(site: Pick<SiteRecord, "place" | "generatedFile" | "isConstant">): boolean {
  return site.isConstant === true && !isOwnSite(site);
}

function verdictOf(site: SiteRecord): RankedSite["verdict"] {
  const isUsersConcern = isOwnSite(site) || site.uses.some((use) => !use.isGuess && isOwn(use));
  if (site.status === "escaped" || (site.status === "used" && isUsersConcern)) return "fact";
  return site.uses.some(({ isGuess }) => isGuess) ? "suspect" : "folded";
}

/** The NaNs most lately made, tested or used, unless an entry explains the failure. */
function suspectsOf(sites: readonly RankedSite[], failure: FailureRecord): RankedSite[] {
  const shown = sites.filter(({ verdict }) => verdict !== "folded");
  const isExplained = shown.some(({ uses }) => uses.some(({ how }) => how === FAILED_ASSERTION));
  const explainedUntil = Math.max(0, ...shown.map(({ lastTime }) => lastTime));
  const isCandidate = (site: RankedSite): boolean =>
    site.status === "used" || (!isExplained && site.lastTime > explainedUntil && !isPackageConstant(site));
  return (
    sites
      .filter(
        (site) =>
          site.verdict === "folded" && site.lastTime <= (failure.time ?? Infinity) && isCandidate(site),
      )
      .sort((a, b) => b.lastTime - a.lastTime)
      // One that was tested for has been handled, unless the failure came right after.
      .filter(({ status }, age) => status !== "tested" || age === 0)
      .slice(0, MAX_SUSPECTS)
      .map((site) => ({ ...site, verdict: "suspect", failure: failure.how }))
  );
}

function tierOf({ verdict, status, uses }: RankedSite): number {
  if (verdict === "folded") return status === "used" ? 4 : 5;
  if (verdict === "suspect") return 3;
  return status === "used" ? 2 : uses[0]?.how === FAILED_ASSERTION ? 0 : 1;
}

/** One record for each site, most relevant first. */
export function mergeRecords(records: readonly TraceRecord[]): RankedSite[] {
  const sites = joined(records)
    .map((site): RankedSite => ({ ...site, verdict: verdictOf(site) }))
    .sort((a, b) => tierOf(a) - tierOf(b) || +isOwnSite(b) - +isOwnSite(a) || a.time - b.time);
  const failure = records.findLast((record) => record.type === "failure");
  const suspects = failure ? suspectsOf(sites, failure) : [];
  const keys = new Set(suspects.map(({ place }) => place));
  return [
    ...sites.filter(({ verdict }) => verdict !== "folded"),
    ...suspects,
    ...sites.filter(({ verdict, place }) => verdict === "folded" && !keys.has(place)),
  ];
}

export function toOrigins(records: readonly TraceRecord[]): Origins {
  const origins = mergeRecords(records).map(
    ({ place, operands, count, status, verdict, source, uses }): Origin => ({
      ...place,
      operands,
      count,
      escaped: status === "escaped",
      ...(verdict === "suspect" && { suspected: true }),
      source: source ?? place.operation,
      uses: uses
        .filter(({ isGuess }) => !isGuess)
        .sort((a, b) => a.time - b.time)
        .map(({ how, file, line, column }) => ({ how, file, line, column })),
    }),
  );
  return { version: 1, origins };
}
