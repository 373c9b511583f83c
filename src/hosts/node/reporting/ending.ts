// Records for the report that a program ended with an error code or a signal.
import type { FailureRecord } from "../../../trace/model/records.js";

/** A shell or a package manager passes a signal on as an exit code above this. */
const SIGNAL_CODES = 128;
const SIGNAL_COUNT = 32;

/** A record of how the program ended, unless that was well. */
export function failureOf(code: number | null, signal: string | null): FailureRecord[] {
  const endedAt = performance.timeOrigin + performance.now();
  if (signal) return [{ type: "failure", how: `was stopped by ${signal}`, isStopped: true, endedAt }];
  const isStopped = Number(code) > SIGNAL_CODES && Number(code) < SIGNAL_CODES + SIGNAL_COUNT;
  return code ? [{ type: "failure", how: `ended with exit code ${code}`, isStopped, endedAt }] : [];
}
