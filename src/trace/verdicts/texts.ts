// Checks that a source file still holds the text that ran. If it does not, a report neither quotes its lines
// nor obeys its `snan-ignore` comments.
import { hashName } from "../../core/registry/tags.js";
import { LINE_BREAKS } from "../../rewrite/lines.js";
import type { Spot, TraceRecord } from "../model/records.js";
import type { Acceptance } from "./rule.js";

const digestOfLines = (lines: readonly string[]): number => hashName(lines.join("\n"), 0);

export function digestOf(text: string): number {
  return digestOfLines(text.split(LINE_BREAKS));
}

const REWRITTEN = "was rewritten with no source map, so its places are those of the rewritten code";
const CHANGED = "changed after it was loaded, so its places are those of the earlier text";

/** Says why a spot's file does not hold the text that ran, if it does not. */
function textDoubts(records: readonly TraceRecord[], host: Acceptance): (spot: Spot) => string | undefined {
  const digests = new Map<string, Set<number | undefined>>();
  for (const record of records) {
    if (record.type === "text" && !record.isWithheld)
      digests.set(
        record.file,
        (digests.get(record.file) ?? new Set<number | undefined>()).add(record.digest),
      );
  }
  function doubtOf(spot: Spot): string | undefined {
    const loaded = digests.get(spot.file);
    if (loaded?.has(undefined)) return REWRITTEN;
    const lines = loaded && host.sourceLines?.(spot);
    // Under a watcher, a file is loaded again after each edit.
    return lines && !loaded.has(digestOfLines(lines)) ? CHANGED : undefined;
  }
  const doubts = new Map<string, string | undefined>();
  return (spot) => {
    if (!doubts.has(spot.file)) doubts.set(spot.file, doubtOf(spot));
    return doubts.get(spot.file);
  };
}

/** The host, with no lines for a file that does not hold the text that ran. */
export function withTrueLines<Host extends Acceptance>(records: readonly TraceRecord[], host: Host): Host {
  const doubt = textDoubts(records, host);
  const withheld = new Set(
    records.flatMap((record) => (record.type === "text" && record.isWithheld ? record.file : [])),
  );
  const isHidden = (spot: Spot): unknown => withheld.has(spot.file) || doubt(spot);
  return { ...host, sourceLines: (spot: Spot) => (isHidden(spot) ? undefined : host.sourceLines?.(spot)) };
}

/** A sentence for each such file among the spots. */
export function textNotes(
  records: readonly TraceRecord[],
  host: Acceptance,
  spots: readonly Spot[],
): string[] {
  const doubt = textDoubts(records, host);
  const notes = spots
    .filter(doubt)
    .map(
      (spot) => `${spot.file} ${doubt(spot)}; its lines are not quoted, nor its snan-ignore comments read.`,
    );
  return [...new Set(notes)];
}
