// Records for the report that a program ended with an error code or a signal.
import type { FailureRecord } from "../../../trace/records.js";

/** A record of how the program ended, unless that was well. */
export function failureOf(code: number | null, signal: string | null): FailureRecord[] {
  const endedAt = performance.timeOrigin + performance.now();
  if (signal) return [{ type: "failure", how: `was stopped by ${signal}`, endedAt }];
  return code ? [{ type: "failure", how: `ended with exit code ${code}`, endedAt }] : [];
}
