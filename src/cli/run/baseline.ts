// Reads and updates the baseline, the file of accepted findings, for `snan run`.

import type { Settings } from "../../hosts/node/processes/settings.js";
import { checkBaselineSize, readBaseline, relativeTo } from "../../hosts/node/reporting/baseline-file.js";
import { warn } from "../../hosts/shared/stderr.js";
import { type BaselineEntry, baselineText, entriesFor, keyOf } from "../../trace/verdicts/baseline.js";
import type { JudgedSite } from "../../trace/verdicts/rule.js";
import { UsageError } from "../usage.js";
import { OutputFile } from "./output-file.js";

export class BaselineFile {
  /** As they were when the run began. */
  readonly entries: readonly BaselineEntry[];
  readonly #name: string;
  readonly #output: OutputFile | undefined;

  /** Refuses at once, so that no run is lost to a file that cannot be read or written. */
  constructor(
    private readonly settings: Settings,
    { isNamed, isUpdated }: { isNamed: boolean; isUpdated: boolean },
  ) {
    const { file, root } = settings.baseline;
    const entries = this.#read();
    this.entries = entries ?? [];
    this.#name = relativeTo(root)(file);
    this.#output = isUpdated ? new OutputFile("baseline", file) : undefined;
    if (!entries && isNamed && !isUpdated)
      warn(`there is no baseline at ${this.#name}, so it accepts nothing.`);
  }

  #read(): BaselineEntry[] | undefined {
    try {
      return readBaseline(this.settings);
    } catch (error) {
      throw new UsageError((error as Error).message);
    }
  }

  /**
   * `sites` were judged without a baseline. `shortfall` says why the run may have missed some, and then no entry is
   * dropped. Returns whether the file is now up to date.
   */
  update(sites: readonly JudgedSite[], shortfall: string | undefined): boolean {
    try {
      // Read again, since it may have been edited during a long run.
      const before = this.#read();
      const old = before ?? [];
      const found = entriesFor(sites, relativeTo(this.settings.baseline.root));
      const [oldKeys, foundKeys] = [new Set(old.map(keyOf)), new Set(found.map(keyOf))];
      const added = found.filter((entry) => !oldKeys.has(keyOf(entry)));
      const kept = old.filter((entry) => shortfall !== undefined || foundKeys.has(keyOf(entry)));
      const dropped = old.length - kept.length;
      const text = baselineText([...kept, ...added]);
      checkBaselineSize(Buffer.byteLength(text));
      if (!before || added.length > 0 || dropped > 0) this.#output?.replace(text);
      const why = shortfall === undefined ? "" : `, since ${shortfall}`;
      warn(
        `the baseline ${this.#name}: ${added.length} added, ${kept.length} kept, ${dropped} dropped${why}.`,
      );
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
    warn(`to accept all of these, run again with --update-baseline, and commit ${this.#name}.`);
  }
}
