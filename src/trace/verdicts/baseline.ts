// Reads and writes the text of the baseline, the file that lists the findings which a project has accepted.

import { wordsOf } from "../model/events.js";
import { isPackageConstant, isUsersSpot } from "../model/owners.js";
import type { SiteDescription, SiteRecord, Use } from "../model/records.js";
import { printableJson } from "../report/text.js";
import { isShownInFull, type JudgedSite } from "./rule.js";

const VERSION = 1;

/** It holds no line and no value, so that it outlives edits and is the same in each run. */
export interface BaselineEntry {
  /** Where the NaN is born, with forward slashes. */
  readonly file: string;
  readonly expression: string;
  readonly use: string;
}

/** Gives a file's name as it is in any checkout. */
export type Namer = (file: string) => string;

const FIELDS = ["file", "expression", "use"] as const;
/** Package managers differ in where they put a package. */
const PACKAGE_STORE = /^.*\/(?=node_modules\/)/;
/** That of a WebAssembly module with no file of its own, which changes with each build. */
const MODULE_FINGERPRINT = /\(wasm \w+\)$/;

/** Spacing is left out, so that a formatter may wrap an expression. */
export function keyOf({ file, expression, use }: BaselineEntry): string {
  return `${file}\0${expression.replace(/\s+/g, "")}\0${use}`;
}

export function entryOf(
  site: SiteDescription & Pick<SiteRecord, "place">,
  use: Use,
  nameOf: Namer,
): BaselineEntry {
  const { place, source } = site;
  const written = (source ?? place.operation).replace(/\s+/g, " ");
  return {
    file: nameOf(place.file).replace(PACKAGE_STORE, "").replace(MODULE_FINGERPRINT, "(wasm)"),
    expression: place.function === undefined ? written : `${written} in ${place.function}`,
    // A package gives one constant for all its failures, so that alone would accept every later bug.
    use:
      isPackageConstant(site) && isUsersSpot(use) ? `${wordsOf(use)} in ${nameOf(use.file)}` : wordsOf(use),
  };
}

/** Sorted by code unit, which no locale changes, and without repeats. */
export function distinctEntries(entries: readonly BaselineEntry[]): BaselineEntry[] {
  const byKey = new Map(entries.map((entry) => [keyOf(entry), entry]));
  return [...byKey].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, entry]) => entry);
}

/** What it takes to accept each of these sites. */
export function entriesFor(sites: readonly JudgedSite[], nameOf: Namer): BaselineEntry[] {
  return distinctEntries(
    sites.flatMap((site) => site.uses.filter(isShownInFull).map((use) => entryOf(site, use, nameOf))),
  );
}

export function baselineText(entries: readonly BaselineEntry[]): string {
  return printableJson({ version: VERSION, accepted: distinctEntries(entries) });
}

function parseJson(text: string): { version?: unknown; accepted?: unknown } | null {
  if (text.trim() === "") throw new Error("it is empty");
  if (/^<{7} /m.test(text)) throw new Error("it holds an unresolved merge conflict");
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error(`it is not JSON (${(error as Error).message})`);
  }
}

/** Throws an error that names the first fault. An entry keeps any field that a user added, such as a reason. */
export function parseBaseline(text: string): BaselineEntry[] {
  const { version, accepted } = parseJson(text) ?? {};
  if (Number.isInteger(version) && (version as number) > VERSION)
    throw new Error(`it has version ${version}, and this snan reads version ${VERSION}; upgrade snan`);
  if (version !== VERSION) throw new Error(`it has no "version": ${VERSION}`);
  if (!Array.isArray(accepted)) throw new Error('it has no list named "accepted"');
  accepted.forEach((entry, index) => {
    const missing = FIELDS.find((field) => typeof entry?.[field] !== "string");
    if (missing) throw new Error(`entry ${index + 1} has no text named "${missing}"`);
  });
  return accepted;
}
