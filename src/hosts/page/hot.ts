// After a hot update, what was found may have been fixed. A site is set aside until it is heard of again.

import { siteKey } from "../../trace/model/records.js";
import type { Site } from "../../trace/runtime/findings.js";
import { findings } from "../../trace/runtime/findings.js";
import { noteCaveat } from "../../trace/runtime/gaps.js";
import { eventCounts } from "../../trace/runtime/sites/infinities.js";

const setAside = new WeakSet<object>();
let revivals = 0;

export function setSitesAside(): void {
  for (const [key, site] of findings.sites) {
    if (!site.shown) continue;
    setAside.add(site);
    findings.sites.delete(key);
    site.status = "unseen";
    site.uses.length = 0;
    site.eventCounts.clear();
    site.targets = site.testedIn = undefined;
    noteCaveat("NaNs from before the last hot update are left out, until they are made or used again.");
  }
  findings.unhandled.length = 0;
  findings.strays.clear();
  findings.infinities.clear();
  eventCounts.clear();
  findings.crash = undefined;
}

/** Returns whether the subject was a site that had been set aside. */
export function revive(subject: object): boolean {
  if (!setAside.delete(subject)) return false;
  const site = subject as Site;
  // New code may have a site of its own at this place. The report joins the two.
  findings.sites.set(`${siteKey(site.place)} ${revivals++}`, site);
  return true;
}
