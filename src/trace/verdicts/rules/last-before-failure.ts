// When a program fails and no entry explains why, the NaNs that it last made, tested or used are suspects.
// This rule compares sites with each other, so it runs after those that judge one use.

import { isPackageConstant } from "../../model/owners.js";
import type { CrashRecord, FailureRecord } from "../../model/records.js";
import { failedAnAssertion, isShownInFull, type JudgedSite } from "../rule.js";

const MAX_SUSPECTS = 3;

/** The latest first. */
export function lastBeforeFailure(
  sites: readonly JudgedSite[],
  failure: FailureRecord,
  crashes: readonly CrashRecord[],
): JudgedSite[] {
  const shown = sites.filter(isShownInFull);
  const isExplained = shown.some(failedAnAssertion);
  const explainedUntil = shown.reduce((latest, { lastTime }) => Math.max(latest, lastTime), 0);
  const fatalFunctions = new Set(crashes.flatMap(({ functions }) => functions));
  const isCandidate = (site: JudgedSite): boolean => {
    // A signal may have stopped a test whose end was still awaited.
    if (site.testOutcome === "passed" && !failure.isStopped) return false;
    const isMeant =
      site.remark ?? site.expected ?? ((site.isConstant || site.isOfConstants) && site.isUnderTest);
    if (site.verdict !== "harmless" || isMeant || site.lastTime > (failure.time ?? Infinity)) return false;
    if (site.status === "used") return true;
    // One that was tested for has been handled, unless the function that tested it went on to fail.
    const isInvolved =
      site.status === "tested"
        ? site.testedIn?.some((name) => fatalFunctions.has(name))
        : !isPackageConstant(site);
    return isInvolved === true && !isExplained && site.lastTime > explainedUntil;
  };
  return sites
    .filter(isCandidate)
    .sort((a, b) => b.lastTime - a.lastTime)
    .slice(0, MAX_SUSPECTS);
}
