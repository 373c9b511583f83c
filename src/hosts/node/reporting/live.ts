// Shows facts while a program runs, since a server or a watcher may never end.
import { siteKey } from "../../../trace/model/records.js";
import type { JudgedSite, JudgedUse } from "../../../trace/verdicts/rule.js";

const POLL_MS = 400;
/** A program that ends within so many polls of an escape gets its final report only. */
const PATIENCE = 3;
/** Polls are skipped, so that they take about this share of the time however much there is to read. */
const SHARE_OF_TIME = 0.05;

// Taken now, before a test fakes the clock.
const { now } = Date;

/** Whether somebody is likely to be reading as the program runs. */
function isAttended(): boolean {
  const { CI = "" } = process.env;
  return Boolean(process.stderr.isTTY) && ["", "0", "false"].includes(CI);
}

/** A test run ends by itself, so in a log its previews would only repeat the report. */
function isWorthShowing({ verdict, isUnderTest }: JudgedUse): boolean {
  return verdict === "fact" && (!isUnderTest || isAttended());
}

/** `show` gets each site once. Returns the function that stops it. It keeps no process alive. */
export function watchFacts(read: () => JudgedSite[], show: (facts: JudgedSite[]) => void): () => void {
  const firstSeen = new Map<string, number>();
  const shown = new Set<string>();
  let poll = 0;
  let nextRead = 0;
  const timer = setInterval(() => {
    if (++poll < nextRead) return;
    const start = now();
    const due: JudgedSite[] = [];
    for (const site of read()) {
      const key = siteKey(site.place);
      if (shown.has(key) || !site.uses.some(isWorthShowing)) continue;
      const since = firstSeen.get(key) ?? poll;
      firstSeen.set(key, since);
      if (poll - since < PATIENCE) continue;
      shown.add(key);
      due.push(site);
    }
    nextRead = poll + (now() - start) / SHARE_OF_TIME / POLL_MS;
    if (due.length > 0) show(due);
  }, POLL_MS).unref();
  return () => clearInterval(timer);
}
