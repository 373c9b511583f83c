// What is known of each site, as plain data that can cross threads, and its order in a report.
import { describe } from "../../engine/describe.js";

export interface Place {
  readonly file: string;
  /** From 1; `null` in a WebAssembly module without a source map. */
  readonly line: number | null;
  readonly column: number | null;
  readonly operation: string;
  /** In WebAssembly only. */
  readonly function?: string;
  /** In WebAssembly only: the byte offset in the original module. */
  readonly offset?: number;
}

export interface Origin extends Place {
  /** As source text, such as `Infinity`, `undefined` or `"12px"`. */
  readonly operands: readonly string[];
  readonly count: number;
  readonly escaped: boolean;
  /** Present where a NaN without a tag escaped, and this was the latest birth before it. A guess. */
  readonly suspected?: true;
}

export interface Origins {
  readonly version: 1;
  readonly origins: Origin[];
}

export interface SiteRecord {
  readonly type: "site";
  readonly place: Place;
  /** The file that ran, where `place` is in its source map. */
  readonly generatedFile?: string;
  /** Its line and column in that file. */
  readonly generatedAt?: readonly number[];
  readonly tag: number;
  readonly count: number;
  /** When it was born, or when it escaped. */
  readonly time: number;
  readonly status: "escaped" | "suspected" | "unseen";
  readonly escapedBy?: string;
  /** False where the value that escaped names only its site, so that the operands are the first birth's. */
  readonly isSameValue: boolean;
  readonly operands: readonly string[];
  readonly notes: readonly string[];
  readonly stack?: string;
  readonly isStackOfFirst: boolean;
}

/** The escape of a NaN that this thread cannot place. Its tag is 0, or perhaps another thread's. */
export interface StrayRecord {
  readonly type: "stray";
  readonly tag: number;
  readonly time: number;
  readonly escapedBy: string;
}

/** Something that ran untraced, or without a subject, a caveat on the whole run. */
export interface GapRecord {
  readonly type: "gap";
  readonly subject?: string;
  readonly reason: string;
}

export type TraceRecord = SiteRecord | StrayRecord | GapRecord;

export function placeText({ file, line, column, function: name, offset }: Place): string {
  const position = line === null ? file : `${file}:${line}:${column}`;
  if (name === undefined) return position;
  return `${position} in ${name}${offset === undefined ? "" : ` at offset 0x${offset.toString(16)}`}`;
}

export function siteKey(place: Place): string {
  return `${placeText(place)} ${place.operation}`;
}

export function expressionText(operation: string, operands: readonly string[]): string {
  if (operation.includes(" ")) return `${operands[0]} as ${operation}`;
  if (/^\w/.test(operation)) return `${operation}(${operands.join(", ")})`;
  return operands.length === 2 ? operands.join(` ${operation} `) : `${operation}(${operands[0]})`;
}

export function operandTexts(operands: readonly unknown[]): string[] {
  return operands.map(describe);
}

const RANK = { escaped: 0, suspected: 1, unseen: 2 };

function byRelevance(a: SiteRecord, b: SiteRecord): number {
  return RANK[a.status] - RANK[b.status] || a.time - b.time;
}

/** Applies an escape that one thread saw to the site, in another, that it may belong to. */
function withStray(site: SiteRecord, { tag, time, escapedBy }: StrayRecord): SiteRecord {
  if (site.status === "escaped" || (site.status === "suspected" && tag === 0)) return site;
  return { ...site, status: tag ? "escaped" : "suspected", time, escapedBy, isSameValue: false };
}

/** One record for each site, from any number of threads, most relevant first. */
export function mergeRecords(records: readonly TraceRecord[]): SiteRecord[] {
  const sites = records.filter((record) => record.type === "site").sort((a, b) => a.time - b.time);
  for (const stray of records.filter((record) => record.type === "stray")) {
    const index = sites.findLastIndex((site) =>
      stray.tag ? site.tag === stray.tag : site.time <= stray.time,
    );
    if (index >= 0) sites[index] = withStray(sites[index], stray);
  }
  const merged = new Map<string, SiteRecord>();
  for (const site of sites.sort(byRelevance)) {
    const better = merged.get(siteKey(site.place));
    merged.set(siteKey(site.place), better ? { ...better, count: better.count + site.count } : site);
  }
  return [...merged.values()];
}

export function toOrigins(records: readonly TraceRecord[]): Origins {
  const origins = mergeRecords(records).map(({ place, operands, count, status }): Origin => {
    const origin = { ...place, operands, count, escaped: status === "escaped" };
    return status === "suspected" ? { ...origin, suspected: true } : origin;
  });
  return { version: 1, origins };
}
