// `node --import snan/register`: traces this thread. The first one of a run reports for all, at exit.
import "../../trace/runtime/install.js";
import { syncBuiltinESMExports } from "node:module";
import util from "node:util";
import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";
import { escapeWithin } from "../../trace/runtime/escape.js";
import { AS_TEXT, observeArguments, observeEscapes, PRINTED } from "../../trace/runtime/observers.js";
import { localRecords, state } from "../../trace/runtime/state.js";
import { hookModules, isLoaderThread } from "./hooks.js";
import { Journal, removeJournals } from "./journal.js";
import { nodeReport } from "./report.js";
import { newSettings, SETTINGS_VARIABLE, type Settings } from "./settings.js";
import { writeToStderr } from "./stderr.js";
import { hookWasm } from "./wasm.js";
import { traceWorkersWithOwnFlags } from "./workers.js";

function reportAtExit(settings: Settings, journal: Journal): void {
  const report = (): void => {
    writeToStderr(nodeReport([...localRecords(), ...journal.others()], settings));
    removeJournals(settings.journal);
  };
  // After the program's own exit handlers, which may print a NaN too.
  const emit = process.emit as (...args: unknown[]) => boolean;
  process.emit = function emitAndReport(this: unknown, event: unknown, ...args: unknown[]): boolean {
    if (event !== "exit") return emit.call(this, event, ...args);
    try {
      return emit.call(this, event, ...args);
    } finally {
      report();
    }
  } as typeof process.emit;
}

function start(): void {
  // A worker may have an `env` of its own, and a child process has no environment data.
  const inherited =
    (getEnvironmentData(SETTINGS_VARIABLE) as string | undefined) ?? process.env[SETTINGS_VARIABLE];
  const settings: Settings = inherited ? JSON.parse(inherited) : newSettings();
  process.env[SETTINGS_VARIABLE] = JSON.stringify(settings);
  setEnvironmentData(SETTINGS_VARIABLE, process.env[SETTINGS_VARIABLE]);

  const journal = new Journal(settings.journal);
  Object.assign(state, {
    listener: journal,
    throwsAtBirth: settings.throwAtBirth,
    isProxy: util.types.isProxy,
  });
  observeEscapes();
  for (const name of ["format", "inspect"]) observeArguments(util, name, AS_TEXT);
  process.on("uncaughtExceptionMonitor", (error) => escapeWithin(error, "printed", PRINTED));
  process.on("exit", () => journal.flush());
  if (!inherited) reportAtExit(settings, journal);
  traceWorkersWithOwnFlags();
  if (settings.wasm) hookWasm(settings);
  syncBuiltinESMExports();
  hookModules(settings);
}

if (!state.listener && !isLoaderThread()) start();
