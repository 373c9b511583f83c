// A package that returns its `NaN` literal has given up, often because of a NaN that the same call made and then
// compared or tested. That birth is a suspect, and leads. This rule compares sites with each other.

import { parseStack } from "../../model/frames.js";
import { isPackageConstant, isUsersBirth, isUsersFrame } from "../../model/owners.js";
import type { JudgedSite } from "../rule.js";

/** The user's frames, which two births of one call have in common. */
const callOf = ({ stack }: JudgedSite): string =>
  parseStack(stack)
    .filter(isUsersFrame)
    .map(({ text }) => text)
    .join();

export function withWhatDefeated(sites: readonly JudgedSite[]): JudgedSite[] {
  const unclaimed = new Set(sites);
  const isHidden = (site: JudgedSite): boolean =>
    site.verdict === "harmless" &&
    site.status !== "unseen" &&
    !site.remark &&
    !site.isConstant &&
    !isUsersBirth(site);
  return sites.flatMap((site): JudgedSite[] => {
    if (!unclaimed.delete(site)) return [];
    const call = site.verdict === "fact" && isPackageConstant(site) && callOf(site);
    const cause =
      call && [...unclaimed].find((one) => isHidden(one) && one.time <= site.time && callOf(one) === call);
    return cause && unclaimed.delete(cause)
      ? [{ ...cause, verdict: "suspect", defeated: site.place }, site]
      : [site];
  });
}
