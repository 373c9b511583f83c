// Keeps a site that makes very many NaNs cheap: after its first births, they are tagged and counted in
// WebAssembly, with no call to JavaScript.
import type { Kind } from "../../../core/registry/occurrence.js";
import { registry } from "../../../core/registry/registry.js";
import type { Site } from "../../runtime/findings.js";
import { findings, now } from "../../runtime/findings.js";
import { countBirths, wantsDetail } from "../../runtime/sites/births.js";
import { later } from "../../runtime/sites/latest-text.js";
import type { TracerExports } from "../tracer-module.js";

/** An f64 has room for a serial, so more of its births are worth a record. */
const EXACT_WIDE_BIRTHS = 1000;
/** NaNs that came in with the data meet many sites, and their operands say little. */
const EXACT_DATA_BIRTHS = 16;
/** A thread that is killed before it yields loses at most this share of a large count. */
const UNREPORTED_SHARE = 1 / 8;
const [MIN_CREDIT, MAX_CREDIT] = [100, 2 ** 20];

function wantsRecord(site: Site, passesOn: boolean, isNarrow: boolean): boolean {
  if (passesOn) return site.count < EXACT_DATA_BIRTHS;
  return isNarrow ? wantsDetail(site) : site.count < EXACT_WIDE_BIRTHS;
}

export class Floods {
  /** By tally. */
  readonly #delegated = new Map<number, Site>();
  #willReset = false;

  constructor(private readonly tracer: TracerExports) {}

  /** Follows a recorded birth, and leaves its NaN in the core's cell. */
  delegate(id: number, passesOn: boolean, site: Site, isNarrow: boolean): void {
    if (wantsRecord(site, passesOn, isNarrow)) return;
    const { bits, words } = registry().core;
    const [wide, narrow] = [bits[0], words[2]];
    // A serial with no record, so that no other birth's operands are given for these.
    registry().recordUnknown(site.kind as Kind, false);
    const tally = 2 * id + Number(passesOn);
    const credit = Math.min(Math.max(site.count * UNREPORTED_SHARE, MIN_CREDIT), MAX_CREDIT);
    this.tracer.allow(tally, isNarrow ? BigInt(words[2]) : bits[0], credit);
    [bits[0], words[2]] = [wide, narrow];
    site.lastTime = now();
    this.#delegated.set(tally, site);
    findings.collectors.add(this.#collect);
    this.resetOnYield();
  }

  readonly #collect = (): void => {
    const { tracer } = this;
    let tally = tracer.takeTally();
    if (tally < 0) return;
    const taken: { site: Site; births: number; order: number }[] = [];
    for (; tally >= 0; tally = tracer.takeTally()) {
      const site = this.#delegated.get(tally) as Site;
      taken.push({ site, births: tracer.takeCount(tally), order: tracer.latestBirth(tally) });
    }
    // A failure's suspects go by which NaN came last.
    for (const { site, births } of taken.sort((a, b) => a.order - b.order)) {
      site.lastTime = now();
      countBirths(site, births);
    }
  };

  /** The next birth or use after that reaches JavaScript again, and so asks for the next reset. */
  resetOnYield(): void {
    if (this.#willReset) return;
    this.#willReset = true;
    later(() => {
      this.#willReset = false;
      this.#collect();
      for (const tally of this.#delegated.keys()) this.tracer.allow(tally, 0n, 0);
      this.#delegated.clear();
      this.tracer.forgetUses();
      findings.collectors.delete(this.#collect);
    });
  }
}
