// Sets up tracing in one Node thread, and passes it on to its workers and child processes.

import { noteDescribed } from "./elements.js";
import { followMessages } from "./messages/ports.js";
import "../../trace/runtime/install.js";
import { Console } from "node:console";
import { syncBuiltinESMExports } from "node:module";
import util from "node:util";
import { originalPosition } from "../../rewrite/source-map.js";
import type { Spot, Use } from "../../trace/model/records.js";
import type { Site } from "../../trace/runtime/findings.js";
import { areListsSound, noteUntraced } from "../../trace/runtime/gaps.js";
import { host } from "../../trace/runtime/host.js";
import { observeArguments, observeConsole } from "../../trace/runtime/interceptors/built-ins.js";
import { CONSOLE_REACH, noteWithin } from "../../trace/runtime/interceptors/nested-values.js";
import { noteCrash } from "../../trace/runtime/sites/errors.js";
import { AS_TEXT, PRINTED } from "../../trace/runtime/sites/events.js";
import { spotsOf } from "../../trace/runtime/sites/stacks.js";
import { judgeUse } from "../../trace/verdicts/judge.js";
import { mapOfFile } from "../shared/source-maps.js";
import { isToolFile } from "../shared/tools.js";
import { hideTagsFromByteReaders } from "./byte-readers.js";
import { watchExits } from "./exits.js";
import { hookModules } from "./loading/install.js";
import { hookWasm } from "./loading/wasm.js";
import { children, environment } from "./processes/commonjs.js";
import type { Settings } from "./processes/settings.js";
import { traceWorkers } from "./processes/workers.js";
import { threadAcceptance } from "./reporting/acceptance.js";
import { Journal } from "./reporting/journal.js";

/** Led through the map of the file that ran, unless whoever formatted the stack has done that. */
function placeFrame(spot: Spot): Spot {
  const { file, line, column } = spot;
  const map = mapOfFile(file);
  const original = map && line !== null && originalPosition(map, line, column ?? 1);
  return original
    ? { file: original.file, line: original.line, column: original.column, generatedFile: file }
    : spot;
}

function observeNode(): void {
  observeArguments(util, ["format", "formatWithOptions", "inspect"], AS_TEXT);
  // Test runners put a console of their own in place of the global one.
  observeConsole(Console.prototype);
  process.on("uncaughtExceptionMonitor", function printError(error) {
    if (!areListsSound()) return;
    noteCrash(util.types.isNativeError(error) ? error.stack : undefined);
    const [at] = util.types.isNativeError(error) ? spotsOf(error) : [];
    noteWithin(error, { ...PRINTED, isFatal: true, at: at && placeFrame(at) }, CONSOLE_REACH, printError);
  });
}

/** Traces this thread, and the workers and processes that it starts. */
export function traceThread(settings: Settings): Journal {
  const journal = new Journal(settings.journal);
  const acceptance = threadAcceptance(settings);
  const traps = (use: Use, site: Site): boolean =>
    judgeUse(use, { ...site, ...site.traits }, acceptance).verdict === "fact";
  Object.assign(host, {
    listener: journal,
    throwsAtBirth: settings.throwAtBirth,
    traps: settings.trap ? traps : undefined,
    acceptance,
    isTool: isToolFile,
    placeFrame,
    onDescribed: noteDescribed,
    isProxy: util.types.isProxy,
  });
  const settingsText = JSON.stringify(settings);
  environment.setCurrentSettings(settingsText);
  observeNode();
  hideTagsFromByteReaders();
  watchExits();
  followMessages();
  process.on("exit", () => areListsSound() && journal.flush());
  children.traceChildren(settingsText);
  traceWorkers(settingsText);
  if (settings.wasm) hookWasm(settings);
  syncBuiltinESMExports();
  hookModules(settings);
  if (process.getBuiltinModule("node:sea").isSea())
    noteUntraced(process.execPath, "the script inside a single executable cannot be rewritten");
  return journal;
}
