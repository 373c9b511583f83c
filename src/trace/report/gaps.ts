// Writes the lines of a report that say which code ran untraced, and why.

import { groupedBy } from "../model/keyed.js";
import { isUsersFile } from "../model/owners.js";
import type { TraceRecord } from "../model/records.js";

/** Any of them may be the guilty one, so all of the user's own are named, and this many in packages. */
const NAMED_IN_PACKAGES = 20;

/** In place of an all-clear. */
export const INCOMPLETE = "this report is incomplete, so there may have been NaNs.";

export function hasLoss(records: readonly TraceRecord[]): boolean {
  return records.some((record) => record.type === "gap" && record.isLoss);
}

/** What ran untraced, in one line for each reason; then the caveats. */
export function gapLines(records: readonly TraceRecord[], shorten: (text: string) => string): string[] {
  const gaps = records.filter((record) => record.type === "gap");
  const caveats = new Set(gaps.flatMap(({ subject, reason }) => (subject === undefined ? reason : [])));
  const withSubjects = gaps.filter(({ subject }) => subject !== undefined);
  const untraced = groupedBy(withSubjects, ({ reason }) => reason).map((alike) => {
    const subjects = new Set(alike.map(({ subject = "" }) => shorten(subject)));
    // The user's own files first.
    const sorted = [...subjects].sort((a, b) => +isUsersFile(b) - +isUsersFile(a));
    const named = sorted.filter(isUsersFile).length + NAMED_IN_PACKAGES;
    const more = subjects.size > named ? ` and ${subjects.size - named} more in packages` : "";
    return `${sorted.slice(0, named).join(", ")}${more} ran untraced: ${alike[0].reason}.`;
  });
  return [...untraced, ...caveats];
}
