// Runs in a page or a Web Worker: reports to the console, and to the dev server's terminal.
import "../../trace/runtime/install.js";
import { withoutRoot } from "../../rewrite/file-names.js";
import type { FailureRecord, Spot, TraceRecord } from "../../trace/records.js";
import { reportOf } from "../../trace/report/model.js";
import { formatReport } from "../../trace/report/terminal.js";
import { paintFor } from "../../trace/report/text.js";
import { noteCaveat, noteUntraced } from "../../trace/runtime/gaps.js";
import { observePage } from "../../trace/runtime/interceptors/page/index.js";
import { noteCrash } from "../../trace/runtime/sites/errors.js";
import { unobserved } from "../../trace/runtime/sites/fates.js";
import { localRecords, recordsBesideSites } from "../../trace/runtime/sites/snapshot.js";
import { now, state } from "../../trace/runtime/state.js";
import { showBadge } from "./badge.js";
import { revive, setSitesAside } from "./hot.js";
import { PageMaps } from "./maps.js";
import { noteOtherScripts } from "./scripts.js";
import { NOTE_GAP, type PageSettings } from "./settings.js";
import { placedStack } from "./stacks.js";
import { traceWasmInPage } from "./wasm.js";

const QUIET_MILLISECONDS = 250;

function noteGap(reason: string, subject?: string): void {
  if (subject === undefined) noteCaveat(reason);
  else noteUntraced(subject, reason);
}

/** Returns the function to call before each hot update. */
export function startInPage(settings: PageSettings, send?: (records: TraceRecord[]) => void): () => void {
  if (state.listener) return () => undefined;
  const warn = console.warn.bind(console);
  const later = setTimeout.bind(globalThis);
  const maps = new PageMaps(settings);
  const place = (spot: Spot): Spot => maps.place(spot);
  const sourceLines = (spot: Spot): string[] | undefined => maps.lines(spot);
  const checkScripts = (): void => noteOtherScripts(settings.base === undefined);
  const isPage = typeof document === "object";
  let isPending = false;
  let lastText = "";
  let failures: FailureRecord[] = [];

  function report(): void {
    checkScripts();
    const sites = localRecords().flatMap((record) =>
      record.type === "site" ? { ...record, stack: placedStack(record, place) } : [],
    );
    // Placing the stacks may have found gaps.
    const records = [...sites, ...recordsBesideSites(), ...failures];
    isPending = false;
    const report = reportOf(records, {
      shorten: (text) => (settings.root ? withoutRoot(text, settings.root) : text),
      sourceLines,
      frames: ({ stack }) => (stack ? stack.split("\n") : []),
    });
    const text = formatReport(report, paintFor(false));
    if (isPage && settings.badge) unobserved(() => showBadge(report));
    if (text === lastText) return;
    lastText = text;
    warn("%s", text);
    send?.(records);
  }

  // A page never exits, so it reports when something is new, and not for each repeat of a birth.
  function schedule(): void {
    if (!isPending) later(report, QUIET_MILLISECONDS);
    isPending = true;
  }

  state.throwsAtBirth = settings.throwAtBirth;
  state.placeFrame = place;
  state.acceptance = { sourceLines };
  state.listener = {
    changed(subject) {
      revive(subject);
      schedule();
    },
    counted(site) {
      if (revive(site)) schedule();
    },
    others: () => [],
  };
  Object.defineProperty(globalThis, NOTE_GAP, { value: noteGap });
  for (const { reason, subject } of settings.gaps ?? []) noteGap(reason, subject);
  observePage();
  for (const event of ["error", "unhandledrejection"]) {
    globalThis.addEventListener?.(event, (happened) => {
      if (!state.hasBirths && !state.hasInfinities) return;
      const { error, reason } = happened as Partial<ErrorEvent & PromiseRejectionEvent>;
      const thrown = error ?? reason;
      noteCrash(thrown instanceof Error ? thrown.stack : undefined);
      if (!state.hasBirths && state.infinities.size === 0) return;
      failures = [{ type: "failure", how: "threw an uncaught error", time: now() }];
      schedule();
    });
  }
  if (settings.wasm) traceWasmInPage();
  if (isPage) {
    checkScripts();
    document.addEventListener("DOMContentLoaded", checkScripts);
  }
  // Rollup cannot tell that a bundle is for Node, where a program may exit before the timer is due.
  else globalThis.process?.once?.("exit", () => isPending && report());

  return () => {
    if (localRecords().some(({ type }) => type !== "gap")) schedule();
    failures = [];
    setSitesAside();
    maps.refresh();
  };
}
