// Each thread writes its findings to a file as they happen, so they outlive a crash, a signal or `terminate()`.
// A line is a count and a time, in a fixed width so that they can be updated in place, then a record as JSON.
import fs from "node:fs";
import { join } from "node:path";
import type { AliasRecord, TraceRecord } from "../../../trace/records.js";
import { recordOf } from "../../../trace/runtime/sites/snapshot.js";
import { collectBirths, type Listener, type Site } from "../../../trace/runtime/state.js";
import { warn } from "../common/stderr.js";

const FIELD_WIDTH = 20;
/** Past this, a count is written when the thread next yields, or after so many more events. */
const EAGER_COUNT = 1024;

// Taken now, before the tracer or a test framework wraps them.
const { stringify } = JSON;
const later = queueMicrotask;

// A test may mock `node:fs`, or seed `Math.random`.
const { appendFileSync, mkdirSync, openSync, readdirSync, readFileSync, rmSync, writeSync } = fs;
const { random } = Math;

/** Each traced process leaves an empty file of this name, followed by its id. */
const PROCESS_PREFIX = "process-";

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

function readJournal(file: string): TraceRecord[] {
  const records: TraceRecord[] = [];
  try {
    // The last piece is empty, or a line that a kill cut short.
    for (const line of readFileSync(file, "utf8").split("\n").slice(0, -1)) {
      const start = line.indexOf("{");
      const [count, lastTime] = line.slice(0, start).split(/ +/).map(Number);
      if (count > 0) records.push({ ...JSON.parse(line.slice(start)), count, lastTime });
    }
  } catch {
    records.push({ type: "gap", reason: "The findings of a thread could not all be read." });
  }
  return records;
}

export function readJournals(folder: string, except?: string): TraceRecord[] {
  return namesIn(folder)
    .filter((name) => name !== except && !name.startsWith(PROCESS_PREFIX))
    .flatMap((name) => readJournal(join(folder, name)));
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
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  for (const id of processes) appendFileSync(join(folder, PROCESS_PREFIX + id), "");
  const lines = records.filter(({ type }) => type !== "failure").map(lineOf);
  appendFileSync(join(folder, uniqueName()), lines.join(""));
}

export function removeJournals(folder: string): void {
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}

export class Journal implements Listener {
  readonly #name = uniqueName();
  readonly #positions = new Map<Site, number>();
  readonly #stale = new Set<Site>();
  #file: number | undefined;
  #size = 0;
  #isBroken = false;

  constructor(private readonly folder: string) {}

  /** Shows that this process was traced, even if it finds nothing. */
  signIn(): void {
    try {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      appendFileSync(join(this.folder, PROCESS_PREFIX + process.pid), "");
    } catch (error) {
      warn(`the report will be incomplete: ${(error as Error).message}`);
    }
  }

  /** A full disk must not change what the program does. */
  #write(text: string, position: number): number {
    if (this.#isBroken) return 0;
    try {
      if (this.#file === undefined) {
        mkdirSync(this.folder, { recursive: true, mode: 0o700 });
        this.#file = openSync(join(this.folder, this.#name), "wx");
      }
      return writeSync(this.#file, text, position);
    } catch (error) {
      this.#isBroken = true;
      warn(`the report will be incomplete: ${(error as Error).message}`);
      return 0;
    }
  }

  #writeCount(site: Site, count: number): void {
    const position = this.#positions.get(site);
    if (position !== undefined) this.#write(headOf(count, site.lastTime), position);
  }

  changed(subject: Parameters<Listener["changed"]>[0]): void {
    const position = this.#size;
    this.#size += this.#write(lineOf("place" in subject ? recordOf(subject) : subject), position);
    if (!("place" in subject)) return;
    // A count of 0 retires the site's earlier line.
    this.#writeCount(subject, 0);
    this.#positions.set(subject, position);
  }

  aliased(alias: AliasRecord): void {
    this.#size += this.#write(lineOf(alias), this.#size);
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
