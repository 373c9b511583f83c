// Keeps track of which of a site's NaNs a passing assertion has expected, and which have escaped without one.

import { registry } from "../../../core/registry/registry.js";
import type { Site } from "../findings.js";
import { host } from "../host.js";
import { markHandled, tracedSiteOf } from "./births.js";

/** Past this many, a site's escapes are no longer told apart, and count as unexpected. */
const MAX_SERIALS = 1000;

interface Serials {
  readonly expected: Set<number>;
  readonly escaped: Set<number>;
}

const bySite = new WeakMap<Site, Serials>();

function update(site: Site, change: (serials: Serials) => void): void {
  const serials = bySite.get(site) ?? { expected: new Set(), escaped: new Set() };
  bySite.set(site, serials);
  change(serials);
  const before = site.expected;
  if (serials.expected.size > 0) site.expected = serials.escaped.size > 0 ? "some" : "all that escaped";
  if (site.expected !== before) host.listener?.changed(site);
}

export function noteEscape(site: Site, serial: number): void {
  update(site, ({ expected, escaped }) => {
    if (!expected.has(serial) && escaped.size < MAX_SERIALS) escaped.add(serial);
  });
}

/** Takes any number. Only a traced NaN counts. */
export function noteExpected(value: number): void {
  const site = tracedSiteOf(value);
  if (!site || site.traits.isConstant) return;
  const { wasm, words } = registry().core;
  const serial = wasm.serialOf(words[0]);
  markHandled(site);
  update(site, ({ expected, escaped }) => {
    if (expected.size < MAX_SERIALS) expected.add(serial);
    if (escaped.size < MAX_SERIALS) escaped.delete(serial);
  });
}
