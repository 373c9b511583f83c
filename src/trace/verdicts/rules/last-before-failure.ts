// When a program fails and no entry explains why, the NaNs that it last made, tested or used are suspects. This rule
// compares sites with each other, so it runs after those that judge one use.
import { FAILED_ASSERTION, type FailureRecord, isPackageConstant } from "../../records.js";
import { isShownInFull, type JudgedSite } from "../rule.js";

const MAX_SUSPECTS = 3;

/** The latest first. */
export function lastBeforeFailure(sites: readonly JudgedSite[], failure: FailureRecord): JudgedSite[] {
  const shown = sites.filter(isShownInFull);
  const isExplained = shown.some(({ uses }) => uses.some(({ how }) => how === FAILED_ASSERTION));
  const explainedUntil = shown.reduce((latest, { lastTime }) => Math.max(latest, lastTime), 0);
  const isCandidate = (site: JudgedSite): boolean =>
    site.status === "used" || (!isExplained && site.lastTime > explainedUntil && !isPackageConstant(site));
  return (
    sites
      .filter(
        (site) =>
          site.verdict === "harmless" && site.lastTime <= (failure.time ?? Infinity) && isCandidate(site),
      )
      .sort((a, b) => b.lastTime - a.lastTime)
      // One that was tested for has been handled, unless the failure came right after.
      .filter(({ status }, age) => status !== "tested" || age === 0)
      .slice(0, MAX_SUSPECTS)
  );
}
