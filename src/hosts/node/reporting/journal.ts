// Each thread writes its findings to a file as they happen, so they outlive a crash, a signal or `terminate()`.
// A line is a count and a time, in a fixed width so that they can be updated in place, then a record as JSON.
import fs from "node:fs";
import { join } from "node:path";
import type { AliasRecord, GapRecord, TraceRecord } from "../../../trace/model/records.js";
import type { Site } from "../../../trace/runtime/findings.js";
import { collectBirths } from "../../../trace/runtime/findings.js";
import type { Listener } from "../../../trace/runtime/host.js";
import { recordOf } from "../../../trace/runtime/sites/snapshot.js";
import { warn } from "../../shared/stderr.js";
import { enrol, LOSS_PREFIX, markLoss, ROSTER } from "./journal-folder.js";

const FIELD_WIDTH = 20;
/** Past this, a count is written when the thread next yields, or after so many more events. */
const EAGER_COUNT = 1024;

// Taken now, before the tracer or a test framework wraps them.
const { stringify } = JSON;
const later = queueMicrotask;

// A test may mock `node:fs`, or seed `Math.random`.
const {
  appendFileSync,
  closeSync,
  fstatSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
  writeSync,
} = fs;
const { random } = Math;
const { byteLength } = Buffer;

/** Each traced process leaves an empty file of this name, followed by its id. */
const PROCESS_PREFIX = "process-";
const PAGE_PREFIX = "page-";
const DRAFT_PREFIX = "draft-";
/** A line that counts for nothing, so that a journal which has been emptied can be told from one with no finding. */
const FIRST_LINE = "0 {}\n";

const headOf = (count: number, lastTime: number): string =>
  `${count}`.padEnd(FIELD_WIDTH) + `${lastTime}`.padEnd(FIELD_WIDTH);

const lineOf = (record: TraceRecord): string =>
  `${record.type === "site" ? headOf(record.count, record.lastTime) : headOf(1, 0)}${stringify(record)}\n`;

const uniqueName = (): string => `${process.pid}-${process.hrtime.bigint()}-${random()}`;

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

function lossOf(cause: string): GapRecord {
  return { type: "gap", isLoss: true, reason: `Findings may have been lost: ${cause}.` };
}

function unreadable(error: unknown): GapRecord {
  const { code } = error as NodeJS.ErrnoException;
  const what = code === "ENOENT" ? "was removed" : code ? `could not be read (${code})` : "was damaged";
  return lossOf(`a file of snan's in the temporary folder ${what}`);
}

function unwritable(mark: string): GapRecord {
  const code = mark.slice(LOSS_PREFIX.length);
  return lossOf(`a process could not write to the temporary folder${code && ` (${code})`}`);
}

function readJournal(file: string, isEnrolled: boolean): TraceRecord[] {
  const records: TraceRecord[] = [];
  try {
    const text = readFileSync(file, "utf8");
    // The last piece is empty, or a line that is still being written.
    for (const line of text.split("\n").slice(0, -1)) {
      const start = line.indexOf("{");
      const [count, lastTime] = line.slice(0, start).split(/ +/).map(Number);
      if (start < 1 || !(count >= 0)) throw new SyntaxError("a line has no count");
      if (count > 0) records.push({ ...JSON.parse(line.slice(start)), count, lastTime });
    }
    if (isEnrolled && !text.startsWith(FIRST_LINE)) throw new SyntaxError("the first line is gone");
  } catch (error) {
    records.push(unreadable(error));
  }
  return records;
}

/** What the threads of a run have found, with a record of each loss. */
export function readJournals(folder: string, except?: string): TraceRecord[] {
  let enrolled = new Set<string>();
  let losses: GapRecord[] = [];
  try {
    enrolled = new Set(readFileSync(join(folder, ROSTER), "utf8").split("\n").filter(Boolean));
  } catch (error) {
    losses = [unreadable(error)];
  }
  const names = [...new Set([...namesIn(folder), ...enrolled])];
  const marks = names.filter((name) => name.startsWith(LOSS_PREFIX));
  const records = names
    .filter(
      (name) =>
        ![except, ROSTER, ...marks].includes(name) &&
        ![PROCESS_PREFIX, DRAFT_PREFIX].some((prefix) => name.startsWith(prefix)),
    )
    .flatMap((name) => readJournal(join(folder, name), enrolled.has(name)));
  const hasPages = names.some((name) => name.startsWith(PAGE_PREFIX));
  const current = records.filter(
    (record) => !(hasPages && record.type === "gap" && record.sort === "no page"),
  );
  return [...current, ...(marks.length > 0 ? marks.map(unwritable) : losses)];
}

export function tracedProcesses(folder: string): number[] {
  return namesIn(folder)
    .filter((name) => name.startsWith(PROCESS_PREFIX))
    .map((name) => Number(name.slice(PROCESS_PREFIX.length)));
}

/** Gives the findings of a run to the run that it is a part of. */
export function handOver(
  records: readonly TraceRecord[],
  processes: readonly number[],
  folder: string,
): void {
  const lines = records.filter(({ type }) => type !== "failure").map(lineOf);
  const name = uniqueName();
  try {
    for (const id of processes) appendFileSync(join(folder, PROCESS_PREFIX + id), "");
    appendFileSync(join(folder, name), FIRST_LINE + lines.join(""));
    enrol(folder, name);
  } catch (error) {
    markLoss(folder, error);
  }
}

/** Each report of a page takes the place of the one before. A healthy page leaves only the sign that one came. */
export function replacePage(folder: string, page: string, records: readonly TraceRecord[]): void {
  // A page's uncaught error is its own affair, and says nothing of how the command ended.
  const lines = records.filter(({ type }) => type !== "failure").map(lineOf);
  const [draft, file] = [DRAFT_PREFIX, PAGE_PREFIX].map((prefix) => join(folder, prefix + page));
  try {
    if (lines.length === 0) appendFileSync(join(folder, PAGE_PREFIX), "");
    else {
      writeFileSync(draft, lines.join(""));
      renameSync(draft, file);
    }
  } catch (error) {
    markLoss(folder, error);
  }
}

export class Journal implements Listener {
  #name = uniqueName();
  readonly #positions = new Map<Site, number>();
  readonly #stale = new Set<Site>();
  #file: number | undefined;
  #size = 0;
  #isBroken = false;

  constructor(private readonly folder: string) {}

  /** Shows that this process was traced, even if it finds nothing. */
  signIn(): void {
    this.#attempt(() => {
      // Opened now, since the program may use up its descriptors or give up its rights.
      this.#open();
      appendFileSync(join(this.folder, PROCESS_PREFIX + process.pid), "");
    });
  }

  /** A full disk must not change what the program does. */
  #attempt(action: () => void): void {
    if (this.#isBroken) return;
    try {
      action();
    } catch (error) {
      this.#isBroken = true;
      // Once a journal has been open, a folder that is gone has been missed already, or its run is over.
      const isKnown = this.#size > 0 && (error as NodeJS.ErrnoException).code === "ENOENT";
      if (!markLoss(this.folder, error) && !isKnown)
        warn(`the findings of process ${process.pid} will not be in the report: ${(error as Error).message}`);
    }
  }

  /** Starts again where the file has been removed, as a watcher does between its reports. */
  #open(): void {
    if (this.#file !== undefined) {
      if (fstatSync(this.#file).nlink > 0) return;
      closeSync(this.#file);
      this.#positions.clear();
      this.#name = uniqueName();
    }
    this.#file = openSync(join(this.folder, this.#name), "wx");
    this.#size = this.#write(FIRST_LINE, 0);
    enrol(this.folder, this.#name);
  }

  #write(text: string, position: number): number {
    const file = this.#file as number;
    let written = writeSync(file, text, position);
    // A disk that fills up takes a part, and fails only at the next try.
    while (written < byteLength(text))
      written += writeSync(file, Buffer.from(text), written, undefined, position + written);
    return written;
  }

  /** Returns the line's position. */
  #append(record: TraceRecord): number {
    let position = 0;
    this.#attempt(() => {
      this.#open();
      position = this.#size;
      this.#size += this.#write(lineOf(record), position);
    });
    return position;
  }

  #writeCount(site: Site, count: number): void {
    const position = this.#positions.get(site);
    if (position !== undefined) this.#attempt(() => this.#write(headOf(count, site.lastTime), position));
  }

  changed(subject: Parameters<Listener["changed"]>[0]): void {
    const position = this.#append("place" in subject ? recordOf(subject) : subject);
    if (!("place" in subject)) return;
    // A count of 0 retires the site's earlier line.
    this.#writeCount(subject, 0);
    this.#positions.set(subject, position);
  }

  aliased(alias: AliasRecord): void {
    this.#append(alias);
  }

  counted(site: Site): void {
    if (site.events < EAGER_COUNT || site.events % EAGER_COUNT === 0) {
      this.#writeCount(site, site.count);
      return;
    }
    if (this.#stale.size === 0) later(() => this.flush());
    this.#stale.add(site);
  }

  flush(): void {
    collectBirths();
    for (const site of this.#stale) this.#writeCount(site, site.count);
    this.#stale.clear();
  }

  others(): TraceRecord[] {
    return readJournals(this.folder, this.#name);
  }
}
