// `node --import snan/register`: traces this thread. The first one of a run reports for all.

import { isMainThread, parentPort } from "node:worker_threads";
import type { TraceRecord } from "../../trace/model/records.js";
import { host } from "../../trace/runtime/host.js";
import { localRecords } from "../../trace/runtime/sites/snapshot.js";
import type { BaselineEntry } from "../../trace/verdicts/baseline.js";
import { judge } from "../../trace/verdicts/judge.js";
import { warn, writeToStderr } from "../shared/stderr.js";
import { afterExitHandlers } from "./at-exit.js";
import { environment, obstacles } from "./processes/commonjs.js";
import { enclosingSettings, newSettings, type Settings } from "./processes/settings.js";
import { readBaseline } from "./reporting/baseline-file.js";
import { failureOf } from "./reporting/ending.js";
import type { Journal } from "./reporting/journal.js";
import { openJournals, removeJournals } from "./reporting/journal-folder.js";
import { watchFacts } from "./reporting/live.js";
import { nodeAnnotations, nodePresentation, nodeReport } from "./reporting/report.js";
import { traceThread } from "./trace-thread.js";

/** As `snan run` exits for a fault in what it was given. */
const USAGE_EXIT_CODE = 2;

function baselineOrExit(settings: Settings): readonly BaselineEntry[] | undefined {
  try {
    return readBaseline(settings)?.accepted;
  } catch (error) {
    warn((error as Error).message);
    process.exit(USAGE_EXIT_CODE);
  }
}

/** This thread's own findings need no disk, so the program runs on without one. */
function withJournals(settings: Settings): Settings {
  try {
    return { ...settings, journal: openJournals(settings.journal) };
  } catch (error) {
    warn((error as Error).message);
    return settings;
  }
}

function report(settings: Settings, journal: Journal, baseline?: readonly BaselineEntry[]): void {
  const read = (): TraceRecord[] => [...localRecords(), ...journal.others()];
  watchFacts(
    () => judge(read(), nodePresentation(settings, baseline)),
    (facts) => writeToStderr(nodeReport(facts, nodePresentation(settings, baseline))),
  );
  // After the program's own exit handlers, which may print a NaN too.
  afterExitHandlers((code) => {
    const records = [...read(), ...failureOf(Number(process.exitCode ?? code), null)];
    const host = nodePresentation(settings, baseline);
    writeToStderr(nodeReport(records, host) + nodeAnnotations(records, host));
    removeJournals(settings.journal);
  });
}

function start(): void {
  const reason = obstacles.obstacle();
  if (reason) {
    warn(`${obstacles.thisProgram()} runs untraced: ${reason}.`);
    return;
  }
  environment.takeSettings();
  const enclosing = enclosingSettings();
  const settings = enclosing ?? withJournals(newSettings());
  const baseline = enclosing ? undefined : baselineOrExit(settings);
  const journal = traceThread(settings);
  if (enclosing) journal.signIn();
  else report(settings, journal, baseline);
}

// `--require` runs in Node's thread for module hooks too, where there is nothing to trace.
if (!host.listener && (isMainThread || parentPort)) start();
