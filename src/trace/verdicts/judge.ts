// Decides whether each NaN matters. Records go in and verdicts come out, with no state between calls.
import type { SiteRecord, TraceRecord, Use } from "../records.js";
import { hasIgnoreComment } from "./comments.js";
import { joined } from "./join.js";
import { inReportOrder, inTellingOrder } from "./order.js";
import { type Acceptance, isShownInFull, type JudgedSite, type Run, VERDICTS, type Verdict } from "./rule.js";
import { RULES } from "./rules/index.js";
import { lastBeforeFailure } from "./rules/last-before-failure.js";

function isAcceptedAtBirth({ place, generatedFile }: SiteRecord, run: Run): boolean {
  return hasIgnoreComment({ ...place, generatedFile }, run);
}

export function verdictOfUse(use: Use, site: SiteRecord, run: Run): Verdict {
  const verdict = RULES.find((rule) => rule.applies(use, site, run))?.verdict ?? "harmless";
  if (verdict === "harmless") return verdict;
  const isAccepted =
    run.isInBaseline?.(site, use) || isAcceptedAtBirth(site, run) || hasIgnoreComment(use, run);
  return isAccepted ? "accepted" : verdict;
}

function judgeSite(site: SiteRecord, run: Run): JudgedSite {
  const uses = site.uses.map((use) => ({ ...use, verdict: verdictOfUse(use, site, run) }));
  const verdict = VERDICTS.find((one) => uses.some((use) => use.verdict === one)) ?? "harmless";
  return { ...site, verdict, uses: inTellingOrder(uses) };
}

/** One verdict for each site, in the order of a report. */
export function judge(records: readonly TraceRecord[], acceptance: Acceptance = {}): JudgedSite[] {
  const failure = records.findLast((record) => record.type === "failure");
  const run = { ...acceptance, failure };
  const sites = inReportOrder(joined(records).map((site) => judgeSite(site, run)));
  const suspects = failure ? lastBeforeFailure(sites, failure) : [];
  const guessed = suspects.map((site): JudgedSite => {
    const verdict = isAcceptedAtBirth(site, run) ? "accepted" : "suspect";
    return { ...site, verdict, failure: failure?.how };
  });
  return [
    ...sites.filter(isShownInFull),
    ...guessed,
    ...sites.filter((site) => !isShownInFull(site) && !suspects.includes(site)),
  ];
}
