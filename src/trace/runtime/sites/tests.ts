// Remembers the first few tests during which a site's NaNs were born or used, and how all such tests ended.

import type { Site } from "../findings.js";
import { host } from "../host.js";

const MAX_TESTS = 5;
const MAX_NAME_LENGTH = 200;
/** In a flood, the host is asked only now and then. */
const EAGER_EVENTS = 1024;
/** A prime, so that a loop of births and uses is met at each of its steps. */
const FLOOD_STRIDE = 61;

/** How many of a site's tests, which come first, used one of its NaNs. */
const usingTests = new WeakMap<Site, number>();

/** A test that is still running counts as passed, so that a site changes at most twice. */
export function noteTestOutcome(site: Site, outcome: NonNullable<Site["testOutcome"]>): void {
  const before = site.testOutcome;
  if (before === "failed" || before === outcome || (before === "unknown" && outcome === "passed")) return;
  site.testOutcome = outcome;
  if (site.first) host.listener?.changed(site);
}

export function noteRunningTest(site: Site, isUse: boolean): void {
  if (!host.runsTests || (site.events > EAGER_EVENTS && site.events % FLOOD_STRIDE !== 0)) return;
  noteTestOutcome(site, host.followTest?.(site) ? "passed" : "unknown");
  const tests = site.tests ?? [];
  const using = usingTests.get(site) ?? 0;
  const position = isUse ? using : tests.length;
  const full = position < MAX_TESTS && host.currentTest?.();
  if (!full) return;
  const name = full.length > MAX_NAME_LENGTH ? `${full.slice(0, MAX_NAME_LENGTH - 1)}…` : full;
  if (tests.slice(0, position).includes(name)) return;
  const later = tests.slice(position).filter((other) => other !== name);
  site.tests = [...tests.slice(0, position), name, ...later].slice(0, MAX_TESTS);
  if (isUse) usingTests.set(site, using + 1);
  // A site's first birth is announced anyway.
  if (site.first) host.listener?.changed(site);
}
