import "../../trace/runtime/install.js";
import { Console } from "node:console";
import { syncBuiltinESMExports } from "node:module";
import util from "node:util";
import { escapeWithin } from "../../trace/runtime/escape.js";
import { AS_TEXT, observeArguments, observeEscapes, PRINTED } from "../../trace/runtime/observers.js";
import { state } from "../../trace/runtime/state.js";
import { noteCoverage } from "./coverage.js";
import { hookModules } from "./hooks.js";
import { Journal } from "./journal.js";
import { children, environment } from "./processes.js";
import type { Settings } from "./settings.js";
import { hookWasm } from "./wasm.js";
import { traceWorkers } from "./workers.js";

function observeNode(): void {
  observeEscapes();
  for (const name of ["format", "formatWithOptions", "inspect"]) observeArguments(util, name, AS_TEXT);
  // Test runners put a console of their own in place of the global one.
  for (const name of ["log", "info", "warn", "error", "debug", "dir", "table", "trace"])
    observeArguments(Console.prototype, name, "printed");
  process.on("uncaughtExceptionMonitor", (error) => escapeWithin(error, "printed", PRINTED));
}

/** Traces this thread, and the workers and processes that it starts. */
export function traceThread(settings: Settings): Journal {
  const journal = new Journal(settings.journal);
  Object.assign(state, {
    listener: journal,
    throwsAtBirth: settings.throwAtBirth,
    isProxy: util.types.isProxy,
  });
  const settingsText = JSON.stringify(settings);
  environment.setCurrentSettings(settingsText);
  observeNode();
  noteCoverage();
  process.on("exit", () => journal.flush());
  children.traceChildren(settingsText);
  traceWorkers(settingsText);
  if (settings.wasm) hookWasm(settings);
  syncBuiltinESMExports();
  hookModules(settings);
  return journal;
}
