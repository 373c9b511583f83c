// Waits for the end of each test in which a NaN was born or used, and tells that NaN's site.
import type { Site } from "../../../trace/runtime/findings.js";
import { markHandled } from "../../../trace/runtime/sites/births.js";
import { noteTestOutcome } from "../../../trace/runtime/sites/tests.js";
import type { Runners } from "./runners.js";

export class Outcomes {
  readonly #waiting = new Map<object, Set<Site>>();

  constructor(private readonly runners: Runners) {}

  add(test: object, site: Site): void {
    this.#waiting.set(test, (this.#waiting.get(test) ?? new Set<Site>()).add(site));
  }

  /** As the thread ends, a test that has not been seen to end may be the one that failed. */
  settle(isLast = false): void {
    if (this.#waiting.size === 0) return;
    for (const [test, sites] of this.#waiting) {
      const hasPassed = this.runners.hasPassed(test);
      if (hasPassed === undefined && !isLast) continue;
      this.#waiting.delete(test);
      for (const site of sites) {
        if (!hasPassed) noteTestOutcome(site, hasPassed === false ? "failed" : "unknown");
        else if (site.testOutcome === "passed") markHandled(site);
      }
    }
  }
}
