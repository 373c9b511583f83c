// Each thread writes its findings to a file as they happen, so they outlive a crash, a signal or `terminate()`.
// A line is a count, in a fixed width so that it can be updated in place, then a record as JSON.
import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, openSync, readdirSync, readFileSync, rmSync, writeSync } from "node:fs";
import { join } from "node:path";
import type { GapRecord, StrayRecord, TraceRecord } from "../../trace/runtime/records.js";
import { type Listener, recordOf, type Site } from "../../trace/runtime/state.js";
import { warn } from "./stderr.js";

const COUNT_WIDTH = 16;
/** Past this, a count is written when the thread next yields, or after so many more births. */
const EAGER_COUNT = 1024;

// Taken now, before the tracer or a test framework wraps them.
const { stringify } = JSON;
const later = queueMicrotask;

export function readJournals(folder: string, except?: string): TraceRecord[] {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => name !== except) : [];
  return names.flatMap((name) => {
    // The last piece is empty, or a line that a kill cut short.
    const lines = readFileSync(join(folder, name), "utf8").split("\n").slice(0, -1);
    const current = lines.filter((line) => Number(line.slice(0, COUNT_WIDTH)) > 0);
    return current.map((line) => ({
      ...JSON.parse(line.slice(COUNT_WIDTH)),
      count: Number(line.slice(0, COUNT_WIDTH)),
    }));
  });
}

export function removeJournals(folder: string): void {
  rmSync(folder, { recursive: true, force: true });
}

export class Journal implements Listener {
  readonly #name = randomUUID();
  readonly #positions = new Map<Site, number>();
  readonly #stale = new Set<Site>();
  #file: number | undefined;
  #size = 0;
  #isBroken = false;

  constructor(private readonly folder: string) {}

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
    if (position !== undefined) this.#write(String(count).padEnd(COUNT_WIDTH), position);
  }

  changed(subject: Site | StrayRecord | GapRecord): void {
    const position = this.#size;
    const [count, record] = "place" in subject ? [subject.count, recordOf(subject)] : [1, subject];
    this.#size += this.#write(`${String(count).padEnd(COUNT_WIDTH)}${stringify(record)}\n`, position);
    if (!("place" in subject)) return;
    // A count of 0 retires the site's earlier line.
    this.#writeCount(subject, 0);
    this.#positions.set(subject, position);
  }

  counted(site: Site): void {
    if (site.count < EAGER_COUNT || site.count % EAGER_COUNT === 0) {
      this.#writeCount(site, site.count);
      return;
    }
    if (this.#stale.size === 0) later(() => this.flush());
    this.#stale.add(site);
  }

  flush(): void {
    for (const site of this.#stale) this.#writeCount(site, site.count);
    this.#stale.clear();
  }

  others(): TraceRecord[] {
    return readJournals(this.folder, this.#name);
  }
}
