// After a hot update, what was found may have been fixed. A site is set aside until it is heard of again, unless the
// page still shows its NaN.

import { siteKey } from "../../trace/model/records.js";
import type { Site } from "../../trace/runtime/findings.js";
import { findings } from "../../trace/runtime/findings.js";
import { noteCaveat } from "../../trace/runtime/gaps.js";
import { eventCounts } from "../../trace/runtime/sites/infinities.js";
import { forgetDescriptions } from "./interceptors/descriptions.js";
import { showingElements } from "./interceptors/shown.js";

/** What each site had come to, before the update. */
const setAside = new Map<Site, Pick<Site, "status" | "uses">>();
/** Those of them that are in the report only because they still show, with their keys among the sites. */
const lingering = new Map<Site, string>();
let revivals = 0;

function putAside(key: string, site: Site): void {
  if (!lingering.delete(site)) setAside.set(site, { status: site.status, uses: [...site.uses] });
  findings.sites.delete(key);
  site.status = "unseen";
  site.uses.length = 0;
  site.eventCounts.clear();
  site.testedIn = undefined;
}

/** New code may have a site of its own at this place. The report joins the two. */
function putBack(site: Site): string {
  const key = `${siteKey(site.place)} ${revivals++}`;
  findings.sites.set(key, site);
  return key;
}

export function setSitesAside(): void {
  for (const [key, site] of findings.sites) {
    if (!site.shown) continue;
    putAside(key, site);
    noteCaveat(
      "NaNs from before the last hot update are left out, unless they still show or are made or used again.",
    );
  }
  findings.unhandled.length = 0;
  findings.strays.clear();
  findings.infinities.clear();
  eventCounts.clear();
  forgetDescriptions();
  findings.crash = undefined;
}

/** Returns whether the subject was a site that had been set aside. */
export function revive(subject: object): boolean {
  const site = subject as Site;
  if (!setAside.delete(site)) return false;
  if (!lingering.delete(site)) putBack(site);
  return true;
}

function showingKeys(): Set<string> {
  const showing = setAside.size > 0 && typeof document === "object" ? showingElements().values() : [];
  return new Set([...showing].flatMap((owners) => [...owners.keys()]));
}

export function hasStoppedShowing(): boolean {
  const keys = showingKeys();
  return [...lingering.keys()].some(({ place }) => !keys.has(siteKey(place)));
}

/** Returns whether any site is in the report only because it still shows. */
export function keepWhatShows(): boolean {
  const keys = showingKeys();
  for (const [site, { status, uses }] of setAside) {
    const key = siteKey(site.place);
    const shows = keys.has(key) && !findings.sites.get(key)?.shown;
    if (!shows && lingering.has(site)) putAside(lingering.get(site) as string, site);
    if (!shows || lingering.has(site)) continue;
    lingering.set(site, putBack(site));
    site.status = status;
    site.uses.push(...uses);
  }
  return lingering.size > 0;
}
