// `node --import snan/register`: traces this thread. The first one of a run reports for all.
import { isMainThread, parentPort } from "node:worker_threads";
import type { TraceRecord } from "../../trace/records.js";
import { localRecords } from "../../trace/runtime/sites/snapshot.js";
import { state } from "../../trace/runtime/state.js";
import { warn, writeToStderr } from "./common/stderr.js";
import { environment, obstacles } from "./processes/commonjs.js";
import { enclosingSettings, newSettings, type Settings } from "./processes/settings.js";
import { failureOf } from "./reporting/ending.js";
import { type Journal, removeJournals } from "./reporting/journal.js";
import { watchEscapes } from "./reporting/live.js";
import { nodeReport } from "./reporting/report.js";
import { traceThread } from "./trace-thread.js";

function report(settings: Settings, journal: Journal): void {
  const read = (): TraceRecord[] => [...localRecords(), ...journal.others()];
  const show = (records: TraceRecord[]): void => writeToStderr(nodeReport(records, settings));
  watchEscapes(read, show);
  // After the program's own exit handlers, which may print a NaN too.
  const emit = process.emit as (...args: unknown[]) => boolean;
  process.emit = function emitAndReport(this: unknown, event: unknown, ...args: unknown[]): boolean {
    if (event !== "exit") return emit.call(this, event, ...args);
    try {
      return emit.call(this, event, ...args);
    } finally {
      show([...read(), ...failureOf(Number(process.exitCode ?? args[0]), null)]);
      removeJournals(settings.journal);
    }
  } as typeof process.emit;
}

function start(): void {
  const reason = obstacles.obstacle();
  if (reason) {
    warn(`${obstacles.thisProgram()} runs untraced: ${reason}.`);
    return;
  }
  environment.takeSettings();
  const enclosing = enclosingSettings();
  const settings = enclosing ?? newSettings();
  const journal = traceThread(settings);
  if (enclosing) journal.signIn();
  else report(settings, journal);
}

// `--require` runs in Node's thread for module hooks too, where there is nothing to trace.
if (!state.listener && (isMainThread || parentPort)) start();
