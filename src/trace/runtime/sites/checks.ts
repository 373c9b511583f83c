// Notes that the program has tested one of a site's NaNs, as with `isNaN`, and in which function.

import { functionOfFrame } from "../../model/frames.js";
import type { Use } from "../../model/records.js";
import type { Site } from "../findings.js";
import { touch } from "../findings.js";
import { host } from "../host.js";
import { markHandled } from "./births.js";
import type { Happening } from "./events.js";
import { deepTrace, framesIn } from "./stacks.js";
import { isWorthPlacing, takeBack } from "./uses.js";

const MAX_FUNCTIONS = 8;
/** Counts the tests of each site, as an event with no place of its own, whose stack is read only now and then. */
const ANY_TEST = { kind: "tested" } as const;

const isIntoDate = ({ kind }: Use): boolean => kind === "date";

/** A function that only returns the answer tests on behalf of its caller. */
function testersOf(site: Site, { event: { handling }, boundary }: Happening): string[] {
  if (!handling || handling === "replaced" || !isWorthPlacing(site.eventCounts, ANY_TEST)) return [];
  const depth = handling === "returned" ? 2 : 1;
  return framesIn(deepTrace(boundary, depth)).slice(0, depth).map(functionOfFrame);
}

export function noteTest(site: Site, happening: Happening): void {
  markHandled(site);
  touch(site);
  site.testedIn ??= [];
  const { testedIn } = site;
  // A Date that is tested before any other use is how a program parses one.
  if (site.uses.length > 0 && site.uses.every(isIntoDate)) takeBack(site, isIntoDate);
  const fresh = testersOf(site, happening).filter(
    (name) => testedIn.length < MAX_FUNCTIONS && !testedIn.includes(name),
  );
  testedIn.push(...fresh);
  const isNews = fresh.length > 0 || site.status === "unseen";
  if (site.status === "unseen") site.status = "tested";
  if (isNews) host.listener?.changed(site);
  else host.listener?.counted(site);
}
