// Runs in a page or a Web Worker: reports to the console, and to the dev server's terminal.

import { registry } from "../../core/registry/registry.js";
import { threadWide } from "../../core/thread-wide.js";
import { noteSnanFolder } from "../../trace/model/owners.js";
import { findings, now } from "../../trace/runtime/findings.js";
import { noteCaveat, noteUntraced } from "../../trace/runtime/gaps.js";
import { host } from "../../trace/runtime/host.js";
import { obstacle } from "../../trace/runtime/install.js";
import { observe } from "../../trace/runtime/intercept.js";
import { CONSOLE_REACH, noteWithin } from "../../trace/runtime/interceptors/nested-values.js";
import { noteCrash } from "../../trace/runtime/sites/errors.js";
import type { Event } from "../../trace/runtime/sites/events.js";
import { OWN_SCRIPT } from "./fetch.js";
import { revive } from "./hot.js";
import { observePage } from "./interceptors/index.js";
import { PageReporter, type Send } from "./reporter.js";
import { noteOtherScripts } from "./scripts.js";
import { NOTE_GAP, type PageSettings } from "./settings.js";
import { traceWasmInPage } from "./wasm.js";

const POSTED: Event = { kind: "posted" };

/** Shared, since a page may hold several copies of this module. */
const page = threadWide("page 1", (): { running?: PageReporter } => ({}));

function noteGap(reason: string, subject?: string): void {
  if (subject === undefined) noteCaveat(reason);
  else noteUntraced(subject, reason);
}

/** The page cannot tell where a worker's NaN was born, so the worker reports each that it sends. */
function observePosting(): void {
  if (typeof document === "object") return;
  observe(globalThis, ["postMessage"], (_self, [message], boundary) => {
    if (findings.hasBirths) noteWithin(message, POSTED, CONSOLE_REACH, boundary);
  });
}

function start(settings: PageSettings): PageReporter {
  // Compiles the core now, since a `<meta>` further down may forbid that.
  registry();
  noteSnanFolder(settings.snanFolder);
  // Under Vite, the runtime is a script of its own.
  if (settings.base !== undefined && OWN_SCRIPT) noteSnanFolder(OWN_SCRIPT.replace(/[^/]*$/, ""));
  const reporter = new PageReporter(settings);
  host.throwsAtBirth = settings.throwAtBirth;
  // A page never exits, so it reports when something is new, and not for each repeat of a birth.
  host.listener = {
    changed(subject) {
      revive(subject);
      reporter.schedule();
    },
    counted(site) {
      if (revive(site)) reporter.schedule();
    },
    others: () => [],
  };
  Object.defineProperty(globalThis, NOTE_GAP, { value: noteGap });
  observePage();
  observePosting();
  for (const event of ["error", "unhandledrejection"]) {
    globalThis.addEventListener?.(event, (happened) => {
      const { error, reason } = happened as Partial<ErrorEvent & PromiseRejectionEvent>;
      const thrown = error ?? reason;
      noteCrash(thrown instanceof Error ? thrown.stack : undefined);
      if (!findings.crash) return;
      reporter.failure = { type: "failure", how: "threw an uncaught error", time: now() };
      reporter.schedule();
    });
  }
  if (settings.wasm) traceWasmInPage();
  // Rollup cannot tell that a bundle is for Node, where a program may exit before the timer is due.
  if (typeof document !== "object") globalThis.process?.once?.("exit", () => reporter.flush());
  // Under Vite this reads only what the browser has cached, and so can be done before a script has removed itself.
  else if (settings.base !== undefined) {
    noteOtherScripts(false);
    document.addEventListener("DOMContentLoaded", () => noteOtherScripts(false));
  }
  return reporter;
}

/**
 * Returns the function to call before each hot update. The first call's settings hold; a later one adds only its gaps,
 * and its way to the dev server.
 */
export function startInPage(settings: PageSettings, send?: Send): () => void {
  // Another host, such as `snan run`, reports for this thread.
  if (host.listener && !page.running) return () => undefined;
  if (obstacle) {
    console.warn(`snan: this page runs untraced, since ${obstacle}`);
    return () => undefined;
  }
  page.running ??= start(settings);
  for (const { reason, subject } of settings.gaps ?? []) noteGap(reason, subject);
  if (send) page.running.connect(send);
  return () => page.running?.startAfresh();
}
