// Shows escapes and uses while a program runs, since a server or a watcher may never end.

import { siteKey, type TraceRecord } from "../../../trace/records.js";
import { judge } from "../../../trace/verdicts/judge.js";

const POLL_MS = 400;
/** A program that ends within so many polls of an escape gets its final report only. */
const PATIENCE = 3;

function escapesIn(records: readonly TraceRecord[]): [key: string, record: TraceRecord][] {
  return judge(records)
    .filter((site) => site.verdict === "fact")
    .map((site) => [siteKey(site.place), site]);
}

/** `show` gets each site once. Returns the function that stops it. It keeps no process alive. */
export function watchEscapes(read: () => TraceRecord[], show: (escapes: TraceRecord[]) => void): () => void {
  const ages = new Map<string, number>();
  const timer = setInterval(() => {
    const escapes = escapesIn(read());
    for (const [key] of escapes) ages.set(key, (ages.get(key) ?? -1) + 1);
    const due = escapes.filter(([key]) => ages.get(key) === PATIENCE);
    if (due.length > 0) show(due.map(([, record]) => record));
  }, POLL_MS).unref();
  return () => clearInterval(timer);
}
