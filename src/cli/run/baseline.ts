// Reads and updates the baseline, the file of accepted findings, for `snan run`.

import { dirname } from "node:path";
import type { Settings } from "../../hosts/node/processes/settings.js";
import {
  checkBaselineSize,
  isOnDisk,
  readBaseline,
  relativeTo,
} from "../../hosts/node/reporting/baseline-file.js";
import { warn } from "../../hosts/shared/stderr.js";
import { counted } from "../../terminal/text.js";
import { isUsersFile } from "../../trace/model/owners.js";
import type { TraceRecord } from "../../trace/model/records.js";
import type { BaselineEntry } from "../../trace/verdicts/baseline.js";
import { acceptingKeys, entryOf, keyOf } from "../../trace/verdicts/baseline.js";
import type { BaselineContents } from "../../trace/verdicts/baseline-text.js";
import { baselineText, distinctEntries } from "../../trace/verdicts/baseline-text.js";
import type { JudgedSite } from "../../trace/verdicts/rule.js";
import { failedAnAssertion, isShownInFull } from "../../trace/verdicts/rule.js";
import { UsageError } from "../usage.js";
import { whileLocked } from "./lock.js";
import { OutputFile } from "./output-file.js";
import { tracedFiles } from "./traced-files.js";

export interface Update {
  readonly records: readonly TraceRecord[];
  /** They were judged without a baseline. */
  readonly sites: readonly JudgedSite[];
  /** Why the run may have missed some findings. No entry is dropped then. */
  readonly shortfall: string | undefined;
}

export class BaselineFile {
  /** As they were when the run began. */
  readonly entries: readonly BaselineEntry[];
  readonly #name: string;
  readonly #folder: string;
  readonly #output: OutputFile | undefined;

  /** Refuses at once, so that no run is lost to a file that cannot be read or written. */
  constructor(
    private readonly settings: Settings,
    { isNamed, isUpdated }: { isNamed: boolean; isUpdated: boolean },
  ) {
    const { file } = settings.baseline;
    const contents = this.#read();
    this.entries = contents?.accepted ?? [];
    this.#name = relativeTo(settings.root)(file);
    this.#folder = dirname(file);
    this.#output = isUpdated ? new OutputFile("baseline", file) : undefined;
    if (!contents && isNamed && !isUpdated)
      warn(`there is no baseline at ${this.#name}, so it accepts nothing.`);
  }

  #read(): BaselineContents | undefined {
    try {
      return readBaseline(this.settings);
    } catch (error) {
      throw new UsageError((error as Error).message);
    }
  }

  #entriesFor(sites: readonly JudgedSite[]): BaselineEntry[] {
    const nameOf = relativeTo(this.#folder);
    const entries = sites.flatMap((site) =>
      site.uses.filter(isShownInFull).map((use) => entryOf(site, use, nameOf)),
    );
    return distinctEntries(entries).map((entry) =>
      entry.usedIn || isOnDisk(entry.file, this.#folder) ? entry : { ...entry, onDisk: false },
    );
  }

  /** Whether the run would have met the entry's finding if it were still there. A package's is met in its user. */
  #isDisproved({ file, usedIn, onDisk }: BaselineEntry, traced: ReadonlySet<string>): boolean {
    const name = usedIn || file;
    return traced.has(name) || (onDisk !== false && isUsersFile(name) && !isOnDisk(name, this.#folder));
  }

  #rewrite({ records, sites, shortfall }: Update): void {
    // Read again, since it may have been edited during a long run.
    const before = this.#read();
    const old = distinctEntries(before?.accepted ?? []);
    const hasFailed = records.some(({ type }) => type === "failure");
    const isGuilty = (site: JudgedSite): boolean =>
      hasFailed && isShownInFull(site) && (failedAnAssertion(site) || site.testOutcome === "failed");
    const byKey = new Map(old.map((entry) => [keyOf(entry), entry]));
    const matched = new Set<BaselineEntry>();
    let added = 0;
    // An entry that named no function is narrowed to those in which it was seen, and keeps the user's own fields.
    const current = this.#entriesFor(sites.filter((site) => !isGuilty(site))).map((found) => {
      const accepting = acceptingKeys(found).flatMap((key) => byKey.get(key) ?? []);
      for (const entry of accepting) matched.add(entry);
      if (accepting.length === 0) added++;
      return shortfall && accepting.length > 0 ? accepting[0] : { ...accepting[0], ...found };
    });
    const traced = new Set(tracedFiles(records).map(relativeTo(this.#folder)));
    const unseen = old.filter((entry) => !matched.has(entry));
    const kept = shortfall ? old : unseen.filter((entry) => !this.#isDisproved(entry, traced));
    const dropped = shortfall ? 0 : unseen.length - kept.length;
    const text = baselineText([...kept, ...current], before?.rest ?? {});
    checkBaselineSize(Buffer.byteLength(text));
    if (before?.version === 1 || text !== (before && baselineText(old, before.rest)))
      this.#output?.replace(text);
    const why = shortfall ? `, since ${shortfall}` : "";
    warn(
      `the baseline ${this.#name}: ${added} added, ${old.length - dropped} kept, ${dropped} dropped${why}.`,
    );
    const guilty = sites.filter(isGuilty).length;
    if (guilty > 0)
      warn(`${counted(guilty, "site")} whose NaN failed a test ${guilty > 1 ? "were" : "was"} not added.`);
  }

  /** Returns whether the file is now up to date. */
  update(update: Update): boolean {
    try {
      whileLocked(this.settings.baseline.file, () => this.#rewrite(update));
      return true;
    } catch (error) {
      return this.leave((error as Error).message);
    }
  }

  leave(reason: string): false {
    warn(`the baseline ${this.#name} was not written: ${reason}.`);
    return false;
  }

  /** The last words of a run that findings have failed. */
  advise(): void {
    warn('to accept a NaN, write "// snan-ignore: reason" on the line where it is born or used.');
    const flag =
      this.entries.length > 0
        ? "--extend-baseline (or, for the whole suite, --update-baseline)"
        : "--update-baseline";
    warn(`to accept all of these, run again with ${flag}, and commit ${this.#name}.`);
  }
}
