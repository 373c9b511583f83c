// Records what the tracer could not see. A report lists it, so that silence is never taken for an all-clear.
import type { GapRecord } from "../model/records.js";
import { findings } from "./findings.js";
import { host } from "./host.js";

/** Past the first limit a reason is still noted, though not each of its subjects. */
const MAX_SUBJECTS = 1000;
const MAX_GAPS = 2 * MAX_SUBJECTS;
const LISTS = Array.prototype;

export const BROKEN: GapRecord = {
  type: "gap",
  isLoss: true,
  reason: "The program changed a built-in that the tracer needs, so some NaNs may not have been seen.",
};

export function noteGap(gap: GapRecord): void {
  const key = `${gap.reason}\n${gap.subject}`;
  if (findings.gaps.has(key) || findings.gaps.size >= MAX_GAPS) return;
  findings.gaps.set(key, gap);
  host.listener?.changed(gap);
}

/** The tracer cannot run on arrays that have no iterator, or that inherit an element. */
export function areListsSound(): boolean {
  const areSound = LISTS.length === 0 && Symbol.iterator in LISTS;
  if (!areSound) noteGap(BROKEN);
  return areSound;
}

/** `reason` completes "it ran untraced: ...". Subjects that share one are listed together, so it names none. */
export function noteUntraced(subject: string, reason: string): void {
  noteGap({ type: "gap", subject: findings.gaps.size < MAX_SUBJECTS ? subject : "more code", reason });
}

/** A sentence for the end of the report, given once however many threads note it. */
export function noteCaveat(sentence: string): void {
  noteGap({ type: "gap", reason: sentence });
}
