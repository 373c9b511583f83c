// Runs in a page or a Web Worker: reports to the console, and to the dev server's terminal.
import "../../trace/runtime/install.js";
import { formatReport } from "../../trace/report/format.js";
import { reportOf } from "../../trace/report/model.js";
import { paintFor } from "../../trace/report/terminal.js";
import type { SiteRecord, TraceRecord } from "../../trace/runtime/records.js";
import { observePage } from "../../trace/runtime/sinks/index.js";
import { localRecords } from "../../trace/runtime/snapshot.js";
import { state } from "../../trace/runtime/state.js";
import { traceWasmInPage } from "./wasm.js";

const QUIET_MILLISECONDS = 250;

export function startInPage(
  options: { throwAtBirth: boolean; wasm: boolean },
  send: (records: TraceRecord[]) => void,
): void {
  if (state.listener) return;
  const warn = console.warn.bind(console);
  let isPending = false;

  function report(): void {
    isPending = false;
    const records = localRecords();
    const frames = ({ stack }: SiteRecord): string[] => stack?.split("\n").map((frame) => frame.trim()) ?? [];
    const report = reportOf(records, { shorten: String, sourceLines: () => undefined, frames });
    warn("%s", formatReport(report, paintFor(false)));
    send(records);
  }

  // A page never exits, so it reports when something is new, and not for each repeat of a birth.
  function changed(): void {
    if (!isPending) setTimeout(report, QUIET_MILLISECONDS);
    isPending = true;
  }

  state.throwsAtBirth = options.throwAtBirth;
  state.listener = { changed, counted: () => undefined, others: () => [] };
  observePage();
  if (options.wasm) traceWasmInPage();
}
