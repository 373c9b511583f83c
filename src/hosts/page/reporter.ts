// Decides when a page speaks. It asks for nothing and prints nothing until it has a finding, and never waits for a read.

import { withoutRoot } from "../../rewrite/file-names.js";
import { paintFor } from "../../terminal/text.js";
import { isSink } from "../../trace/model/events.js";
import { parseStack } from "../../trace/model/frames.js";
import type { FailureRecord, Spot, TraceRecord } from "../../trace/model/records.js";
import { type Report, type ReportEntry, reportOf } from "../../trace/report/model.js";
import { formatReport } from "../../trace/report/terminal.js";
import { findings } from "../../trace/runtime/findings.js";
import { host } from "../../trace/runtime/host.js";
import { unobserved } from "../../trace/runtime/sites/fates.js";
import { localRecords } from "../../trace/runtime/sites/snapshot.js";
import { hasIgnoreComment } from "../../trace/verdicts/comments.js";
import { isShownInFull } from "../../trace/verdicts/rule.js";
import { showBadge } from "./badge.js";
import { allRead, blockForReads } from "./fetch.js";
import { isOutdated, setSitesAside } from "./hot.js";
import { PageMaps } from "./maps.js";
import { candidatesIn, type Placer, placedRecords } from "./placing.js";
import { joinRun } from "./run.js";
import { noteHandlers, noteOtherScripts } from "./scripts.js";
import type { PageSettings } from "./settings.js";

export type Send = (records: TraceRecord[]) => void;

const QUIET_MILLISECONDS = 250;

// Taken now, before the program can mock them.
const warn = console.warn.bind(console);
const later = setTimeout.bind(globalThis);
const soon = queueMicrotask.bind(globalThis);

/** A NaN whose birth was not seen has no entry, but a page that shows one is not healthy. */
function straysInPage(records: readonly TraceRecord[]): Spot[] {
  return records.flatMap((record) => (record.type === "stray" && isSink(record.use) ? record.use : []));
}

/** Without a use, or a crash, no site can be shown in full. This spares a healthy page the making of records. */
function isAnythingUsed(): boolean {
  if (findings.crash || findings.strays.size > 0 || findings.infinities.size > 0) return true;
  for (const { uses } of findings.sites.values()) if (uses.length > 0) return true;
  return false;
}

export class PageReporter {
  failure: FailureRecord | undefined;
  readonly #maps: PageMaps;
  readonly #place: Placer = (spot) => this.#maps.place(spot);
  readonly #sourceLines = (spot: Spot): string[] | undefined => this.#maps.lines(spot);
  readonly #lineAt = (spot: Spot): string | undefined => this.#maps.lines(spot)?.[Number(spot.line) - 1];
  #send: Send | undefined;
  #after: (task: () => void, milliseconds: number) => unknown = later;
  #isPending = false;
  /** The findings from before a hot update, by their identity. Each stays until it comes again. */
  readonly #earlier = new Map<string, ReportEntry>();
  /** What was last printed, while it holds a finding. */
  #standing: { text: string; records: TraceRecord[]; entries: readonly ReportEntry[] } | undefined;

  constructor(private readonly settings: PageSettings) {
    this.#maps = new PageMaps(settings);
    if (settings.secret && typeof XMLHttpRequest === "function") {
      this.#send = joinRun(settings.secret);
      this.#after = soon;
    }
    host.acceptance = { sourceLines: this.#sourceLines };
    host.placeLater = (records) => placedRecords(records, candidatesIn(records), this.#place);
  }

  /** The dev server may come within reach after the first report. */
  connect(send: Send): void {
    if (this.#send) return;
    this.#send = send;
    if (this.#standing) send(this.#standing.records);
  }

  schedule(): void {
    if (!this.#isPending) this.#after(() => this.#attempt(false), QUIET_MILLISECONDS);
    this.#isPending = true;
  }

  /** For a process that is about to exit. */
  flush(): void {
    if (this.#isPending) this.#attempt(true);
  }

  /** Before a hot update, which may mend what was reported. */
  startAfresh(): void {
    this.failure = undefined;
    for (const entry of this.#standing?.entries ?? []) this.#earlier.set(entry.identity, entry);
    setSitesAside(this.#lineAt);
    this.#maps.refresh();
    if (this.#standing) later(() => this.schedule(), this.#after === later ? 0 : QUIET_MILLISECONDS);
  }

  /** Reports, unless something must be read first. Then it starts over, with whatever has been found meanwhile. */
  #attempt(areScriptsChecked: boolean): void {
    this.#isPending = false;
    if (!this.#standing && !isAnythingUsed()) return;
    const found = [...localRecords(), ...(this.failure ? [this.failure] : [])];
    const candidates = candidatesIn(found);
    if (!this.#standing && candidates.size === 0 && straysInPage(found).length === 0) return;
    if (this.settings.secret) blockForReads();
    this.#maps.forgetWanted();
    const current = found.filter((record) => !isOutdated(record, this.#lineAt));
    const records = placedRecords(current, candidates, this.#place);
    const report = this.#reportOf(records);
    const hasFinding =
      report.entries.some(isShownInFull) ||
      straysInPage(records).some((spot) => !hasIgnoreComment(spot, { sourceLines: this.#sourceLines }));
    if (this.#maps.isWanting) this.#retryAfter(this.#maps.readWanted(), areScriptsChecked);
    else if (!hasFinding && !this.#standing) return;
    else if (areScriptsChecked) this.#print(report, records, hasFinding);
    else {
      // A report must own up to every script that ran untraced.
      noteOtherScripts(this.settings.base === undefined);
      noteHandlers();
      // A test may leave the page before an earlier read is over.
      this.#retryAfter(this.settings.secret ? Promise.resolve() : allRead(), true);
    }
  }

  #retryAfter(reading: Promise<unknown>, areScriptsChecked: boolean): void {
    this.#isPending = true;
    const retry = (): void => void this.#after(() => this.#attempt(areScriptsChecked), 0);
    reading.then(retry, retry);
  }

  #reportOf(records: TraceRecord[]): Report {
    const { root } = this.settings;
    const report = reportOf(records, {
      shorten: (text) => (root ? withoutRoot(text, root) : text),
      sourceLines: this.#sourceLines,
      frames: ({ stack }) => parseStack(stack),
    });
    // Details are made on demand, which would be too late to read the lines that they quote.
    for (const entry of report.entries.filter(isShownInFull)) entry.details();
    return report;
  }

  /** A report with no finding is printed once, to take back the one before. */
  #print(current: Report, records: TraceRecord[], hasFinding: boolean): void {
    // An edit must not change what they say.
    const entries = current.entries.filter(isShownInFull).map((entry) => {
      const details = entry.details();
      return { ...entry, details: () => details };
    });
    for (const { identity } of entries) this.#earlier.delete(identity);
    const report = { ...current, earlier: [...this.#earlier.values()] };
    const text = formatReport(report, paintFor(false), { isPage: true });
    if (typeof document === "object" && (this.settings.badge ?? !navigator.webdriver))
      unobserved(() => showBadge(report, this.settings));
    const isNews = text !== this.#standing?.text;
    this.#standing = hasFinding ? { text, records, entries } : undefined;
    if (isNews) warn("%s", text);
    // A run's baseline goes by every use, and the text shows only the first few.
    if (isNews || this.settings.secret) this.#send?.(records);
  }
}
