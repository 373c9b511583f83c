// Writes the lines of a report that say which code ran untraced, and why.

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
  const subjectsByReason = new Map<string, Set<string>>();
  const caveats = new Set<string>();
  for (const { subject, reason } of records.filter((record) => record.type === "gap")) {
    if (subject === undefined) caveats.add(reason);
    else
      subjectsByReason.set(reason, (subjectsByReason.get(reason) ?? new Set<string>()).add(shorten(subject)));
  }
  const untraced = [...subjectsByReason].map(([reason, subjects]) => {
    // The user's own files first.
    const sorted = [...subjects].sort((a, b) => +isUsersFile(b) - +isUsersFile(a));
    const named = sorted.filter(isUsersFile).length + NAMED_IN_PACKAGES;
    const more = subjects.size > named ? ` and ${subjects.size - named} more in packages` : "";
    return `${sorted.slice(0, named).join(", ")}${more} ran untraced: ${reason}.`;
  });
  return [...untraced, ...caveats];
}
