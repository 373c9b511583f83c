// Tells from a run's records which of the program ran traced.
import { mapOfFile } from "../../hosts/shared/source-maps.js";
import { sourceName } from "../../rewrite/source-map.js";
import { isUsersFile } from "../../trace/model/owners.js";
import type { TraceRecord } from "../../trace/model/records.js";

/** The files that ran traced, with the sources that they were built from. */
export function tracedFiles(records: readonly TraceRecord[]): string[] {
  const untraced = new Set(records.map((record) => record.type === "gap" && record.subject));
  return records.flatMap((record) => {
    const file =
      record.type === "text"
        ? !record.isWithheld && record.file
        : record.type === "site" && record.place.file;
    if (!file || untraced.has(file)) return [];
    const map = record.type === "text" ? mapOfFile(file) : undefined;
    return [file, ...(map?.sources.map((_, index) => sourceName(map, index)) ?? [])];
  });
}

/** A program that is all packages has no files of the user's, and is checked all the same. */
export function ranAllUntraced(records: readonly TraceRecord[]): boolean {
  const hasOwnGap = records.some(
    (record) => record.type === "gap" && record.subject && isUsersFile(record.subject),
  );
  return hasOwnGap && !tracedFiles(records).some(isUsersFile);
}
