// Matches findings with the baseline, the list of those which a project has accepted.

import { wordsOf } from "../model/events.js";
import { isUsersBirth, isUsersSpot } from "../model/owners.js";
import type { SiteDescription, Use } from "../model/records.js";
import type { JudgedSite, SiteSoFar } from "./rule.js";
import { isShownInFull } from "./rule.js";

/** It holds no line and no value, so that it outlives edits and is the same in each run. Users may add fields. */
export interface BaselineEntry {
  /** Where the NaN is born, with forward slashes. */
  readonly file: string;
  /** The function around that, which is empty at the top level. An entry that names none accepts any. */
  readonly function?: string;
  readonly expression: string;
  readonly use: string;
  /** For a site in a package: the user's file that used the value. An entry that names none accepts any. */
  readonly usedIn?: string;
  /** Present where `file` named no file when the entry was made, so that its absence tells nothing. */
  readonly onDisk?: false;
}

/** Gives a file's name as it is in any checkout. */
export type Namer = (file: string) => string;

/** Package managers differ in where they put a package. */
const PACKAGE_STORE = /^.*\/(?=node_modules\/)/;
/** That of a WebAssembly module with no file of its own, which changes with each build. */
const MODULE_FINGERPRINT = /\(wasm \w+\)$/;

/** Spacing is left out, so that a formatter may wrap an expression. */
function partsOf(entry: BaselineEntry): (string | undefined)[] {
  return [entry.file, entry.expression.replace(/\s+/g, ""), entry.use, entry.function, entry.usedIn];
}

export function keyOf(entry: BaselineEntry): string {
  return JSON.stringify(partsOf(entry));
}

/** The keys of the entries that accept a finding. */
export function acceptingKeys(found: BaselineEntry): string[] {
  return [found.function, undefined].flatMap((name) =>
    [found.usedIn, undefined].map((usedIn) => keyOf({ ...found, function: name, usedIn })),
  );
}

export function entryOf(
  site: Pick<SiteSoFar, keyof SiteDescription | "place">,
  use: Use,
  nameOf: Namer,
): BaselineEntry {
  const { place, source, enclosing = "" } = site;
  const written = (source ?? place.operation).replace(/\s+/g, " ");
  const user = isUsersSpot(use) ? use.file : use.calledFrom;
  return {
    file: nameOf(place.file).replace(PACKAGE_STORE, "").replace(MODULE_FINGERPRINT, "(wasm)"),
    function: place.function ?? enclosing,
    expression: place.function === undefined ? written : `${written} in ${place.function}`,
    use: wordsOf(use),
    // One site of a package serves all its callers, so that alone would accept every later bug.
    ...(!isUsersBirth(site) && { usedIn: user === undefined ? "" : nameOf(user) }),
  };
}

/** They differ in one thing, as after a rename, a move or an edit of the expression. */
function resembles(entry: BaselineEntry, found: BaselineEntry): boolean {
  const others = partsOf(found);
  return partsOf(entry).filter((part, i) => part !== undefined && part !== others[i]).length === 1;
}

function nearMissNote({ file, function: name, expression, use, usedIn }: BaselineEntry): string {
  const where = [name, file].filter(Boolean).join(" of ");
  return `An entry like this in the baseline no longer matches: ${expression} in ${where}, ${use}${usedIn ? ` in ${usedIn}` : ""}`;
}

export class Baseline {
  #byKey: ReadonlyMap<string, BaselineEntry> | undefined;

  /** The entries are read when they are first needed. */
  constructor(
    private readonly read: () => readonly BaselineEntry[],
    private readonly nameOf: Namer,
  ) {}

  get #entries(): ReadonlyMap<string, BaselineEntry> {
    this.#byKey ??= new Map(this.read().map((entry) => [keyOf(entry), entry]));
    return this.#byKey;
  }

  #keysFor(site: SiteSoFar, use: Use): string[] {
    return this.#entries.size > 0 ? acceptingKeys(entryOf(site, use, this.nameOf)) : [];
  }

  accepts(site: SiteSoFar, use: Use): boolean {
    return this.#keysFor(site, use).some((key) => this.#entries.has(key));
  }

  /** Adds a note to each new finding that resembles an entry which matched nothing. */
  withNearMisses(sites: readonly JudgedSite[]): JudgedSite[] {
    if (!sites.some(isShownInFull)) return [...sites];
    const matched = new Set(sites.flatMap((site) => site.uses.flatMap((use) => this.#keysFor(site, use))));
    const unmatched = [...this.#entries].flatMap(([key, entry]) => (matched.has(key) ? [] : entry));
    return sites.map((site) => {
      const found = unmatched.length > 0 && isShownInFull(site) && entryOf(site, site.uses[0], this.nameOf);
      const entry = found && unmatched.find((one) => resembles(one, found));
      return entry ? { ...site, notes: [...site.notes, nearMissNote(entry)] } : site;
    });
  }
}
