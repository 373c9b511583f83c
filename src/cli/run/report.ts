// Helps `snan run` to end: notes processes that still run, and words a report with no findings.
import { readFileSync } from "node:fs";
import { sep } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Settings } from "../../hosts/node/processes/settings.js";
import { counted, printable } from "../../terminal/text.js";
import type { GapRecord, TraceRecord } from "../../trace/model/records.js";
import { withoutCommands } from "../../trace/report/annotations.js";
import { gapLines, hasLoss, INCOMPLETE } from "../../trace/report/gaps.js";

/** A runner may exit just ahead of the workers that it has stopped. */
const GRACE_STEPS_MS = [10, 20, 40, 80, 150];

export const NOTHING_TRACED = "nothing was traced: the command ran no Node program that snan could trace.";

function isRunning(id: number): boolean {
  try {
    process.kill(id, 0);
    return process.platform !== "linux" || !/\) Z /.test(readFileSync(`/proc/${id}/stat`, "latin1"));
  } catch {
    return false;
  }
}

/** A caveat, if any of these processes outlive the command. */
export async function survivors(processes: readonly number[]): Promise<GapRecord[]> {
  let running = processes.filter(isRunning);
  for (const step of GRACE_STEPS_MS) {
    if (running.length > 0) await sleep(step);
    running = running.filter(isRunning);
  }
  if (running.length === 0) return [];
  const subject = running.length === 1 ? "A Node process" : `${counted(running.length, "Node program")}`;
  return [{ type: "gap", reason: `${subject} outlived the command; later NaNs are not in this report.` }];
}

/** The full report's code is loaded only where it is needed, since start-up counts. */
export function loadReporting(): Promise<typeof import("../../hosts/node/reporting/report.js")> {
  return import("../../hosts/node/reporting/report.js");
}

export function hasFindings(records: readonly TraceRecord[]): boolean {
  return records.some(({ type }) => type === "site" || type === "stray" || type === "infinity");
}

export function emptyReport(records: readonly TraceRecord[], settings: Settings, wasTraced: boolean): string {
  const shorten = (text: string): string => text.replaceAll(settings.root + sep, "");
  const verdict = wasTraced ? "no NaN was born in traced code." : NOTHING_TRACED;
  const lines = [hasLoss(records) ? INCOMPLETE : verdict, ...gapLines(records, shorten)];
  return withoutCommands(lines.map((line) => `snan: ${printable(line)}\n`).join(""));
}
