// Reads and writes the text of the baseline.

import { printable } from "../../terminal/text.js";
import { USES } from "../model/events.js";
import type { BaselineEntry, Namer } from "./baseline.js";
import { keyOf } from "./baseline.js";

const VERSION = 2;
/** Closes the list, so that every entry's line ends in a comma, and keeping both sides of a merge gives valid JSON. */
const END = "end";
const REQUIRED = ["file", "expression", "use"] as const;
const OPTIONAL = ["function", "usedIn"] as const;

export interface BaselineContents {
  readonly version: number;
  readonly accepted: readonly BaselineEntry[];
  /** Fields that a user added beside the list. */
  readonly rest: object;
}

/** Sorted by code unit, which no locale changes. Repeats, as a merge leaves them, become one. */
export function distinctEntries(entries: readonly BaselineEntry[]): BaselineEntry[] {
  const byKey = new Map<string, BaselineEntry>();
  for (const entry of entries) byKey.set(keyOf(entry), { ...byKey.get(keyOf(entry)), ...entry });
  return [...byKey].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, entry]) => entry);
}

export function baselineText(entries: readonly BaselineEntry[], rest: object): string {
  const json = (value: unknown): string => printable(JSON.stringify(value));
  const fields = Object.entries({ version: VERSION, ...rest }).map(
    ([key, value]) => `  ${json(key)}: ${json(value)},`,
  );
  const lines = distinctEntries(entries).map((entry) => `    ${json(entry)},`);
  return ["{", ...fields, '  "accepted": [', ...lines, `    ${json(END)}`, "  ]", "}", ""].join("\n");
}

function parseJson(text: string): { version?: unknown; accepted?: unknown } | null {
  if (text.trim() === "") throw new Error("it is empty");
  if (/^<{7} /m.test(text)) throw new Error("it holds an unresolved merge conflict; keep both sides");
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error(`it is not JSON (${(error as Error).message})`);
  }
}

/** Throws an error that names the first fault. An entry keeps any field that a user added, such as a reason. */
export function parseBaseline(text: string): BaselineContents {
  const { version, accepted, ...rest } = parseJson(text) ?? {};
  if (Number.isInteger(version) && (version as number) > VERSION)
    throw new Error(`it has version ${version}, and this snan reads up to version ${VERSION}; upgrade snan`);
  if (version !== 1 && version !== VERSION) throw new Error(`it has no "version": ${VERSION}`);
  if (!Array.isArray(accepted)) throw new Error('it has no list named "accepted"');
  const entries = accepted.filter((entry) => entry !== END);
  entries.forEach((entry, index) => {
    const given = OPTIONAL.filter((field) => version === VERSION && entry?.[field] !== undefined);
    const missing = [...REQUIRED, ...given].find((field) => typeof entry?.[field] !== "string");
    if (missing) throw new Error(`entry ${index + 1} has no text named "${missing}"`);
  });
  return { version, accepted: entries, rest };
}

/** An entry of version 1 as one of today's. `rebase` makes its paths start from the baseline's folder. */
export function fromVersion1(entry: BaselineEntry, rebase: Namer): BaselineEntry {
  // These fields meant nothing then, so they are the user's own.
  const own = Object.entries(entry).map(([key, value]) => [
    /^(function|usedIn|onDisk)$/.test(key) ? `${key} (version 1)` : key,
    value,
  ]);
  // For a package's literal, `use` also named the user's file.
  const use = Object.values(USES).find(({ words }) => entry.use.startsWith(`${words} in `))?.words;
  return {
    ...Object.fromEntries(own),
    file: rebase(entry.file),
    ...(use && { use, usedIn: rebase(entry.use.slice(`${use} in `.length)) }),
  };
}
