import type { FailureRecord } from "../../../trace/records.js";

/** A record of how the program ended, unless that was well. */
export function failureOf(code: number | null, signal: string | null): FailureRecord[] {
  if (signal) return [{ type: "failure", how: `was stopped by ${signal}` }];
  return code ? [{ type: "failure", how: `ended with exit code ${code}` }] : [];
}
