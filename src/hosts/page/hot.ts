// A hot update may have fixed anything that was found, so the page starts afresh, and a site counts again once it is heard of.

import { type Place, siteKey, type TraceRecord } from "../../trace/model/records.js";
import { findings, type Site } from "../../trace/runtime/findings.js";
import { noteGap } from "../../trace/runtime/gaps.js";
import { eventCounts } from "../../trace/runtime/sites/infinities.js";
import { forgetDescriptions } from "./interceptors/descriptions.js";

type LineAt = (place: Place) => string | undefined;

const SET_ASIDE = "Findings from before the last hot update are not counted, until they happen again.";

const setAside = new WeakSet<Site>();
/** The text of each old site's line, where it had been read. */
const linesThen = new WeakMap<Place, string | undefined>();
let revivals = 0;

export function setSitesAside(lineAt: LineAt): void {
  const sites = [...findings.sites].filter(([, { shown }]) => shown);
  if (sites.length + findings.infinities.size > 0)
    noteGap({ type: "gap", sort: "hot update", reason: SET_ASIDE });
  for (const [key, site] of sites) {
    findings.sites.delete(key);
    setAside.add(site);
    if (!linesThen.has(site.place)) linesThen.set(site.place, lineAt(site.place));
    Object.assign(site, { status: "unseen", uses: [], eventCounts: new Map(), testedIn: undefined });
  }
  findings.unhandled.length = 0;
  findings.strays.clear();
  findings.infinities.clear();
  eventCounts.clear();
  forgetDescriptions();
  findings.crash = undefined;
}

/** Returns whether the subject was a site that had been set aside. New code may have its own at that place. */
export function revive(subject: object): boolean {
  const site = subject as Site;
  return setAside.delete(site) && Boolean(findings.sites.set(`${siteKey(site.place)} ${revivals++}`, site));
}

/** A NaN from before the edit may live on in the page's state, when its place is no longer where its code stands. */
export function isOutdated(record: TraceRecord, lineAt: LineAt): boolean {
  const then = record.type === "site" ? linesThen.get(record.place) : undefined;
  return then !== undefined && then !== lineAt((record as { place: Place }).place);
}
