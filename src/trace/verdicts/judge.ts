// Decides whether each NaN matters. Records go in and verdicts come out, with no state between calls.

import type { SiteRecord, TraceRecord, Use } from "../model/records.js";
import { hasIgnoreComment } from "./comments.js";
import { explainsCrash } from "./infinities.js";
import { joined } from "./join.js";
import { inReportOrder, inTellingOrder } from "./order.js";
import {
  type Acceptance,
  isShownInFull,
  type JudgedSite,
  type JudgedUse,
  type Run,
  type SiteSoFar,
} from "./rule.js";
import { withWhatDefeated } from "./rules/defeated-a-package.js";
import { RULES } from "./rules/index.js";
import { lastBeforeFailure } from "./rules/last-before-failure.js";
import { withTrueLines } from "./texts.js";

function isAcceptedAtBirth({ place, generatedFile }: SiteSoFar, run: Run): boolean {
  return hasIgnoreComment({ ...place, generatedFile }, run);
}

export function judgeUse(use: Use, site: SiteSoFar, run: Run): JudgedUse {
  const { verdict = "harmless", remark } = RULES.find((rule) => rule.applies(use, site, run)) ?? {};
  if (verdict === "harmless") return { ...use, verdict, remark };
  const isAccepted =
    run.baseline?.accepts(site, use) || isAcceptedAtBirth(site, run) || hasIgnoreComment(use, run);
  return { ...use, verdict: isAccepted ? "accepted" : verdict };
}

function judgeSite(site: SiteRecord, run: Run): JudgedSite {
  const uses = inTellingOrder(site.uses.map((use) => judgeUse(use, site, run)));
  return { ...site, verdict: uses[0]?.verdict ?? "harmless", remark: uses[0]?.remark, uses };
}

/** One verdict for each site, in the order of a report. */
export function judge(records: readonly TraceRecord[], acceptance: Acceptance = {}): JudgedSite[] {
  const failure = records.findLast((record) => record.type === "failure");
  const crashes = records.filter((record) => record.type === "crash");
  const run = { ...withTrueLines(records, acceptance), crashes };
  const judged = withWhatDefeated(inReportOrder(joined(records).map((site) => judgeSite(site, run))));
  const sites = acceptance.baseline?.withNearMisses(judged) ?? judged;
  const suspects =
    failure && !explainsCrash(records, crashes) ? lastBeforeFailure(sites, failure, crashes) : [];
  const guessed = suspects.map((site): JudgedSite => {
    const verdict = isAcceptedAtBirth(site, run) ? "accepted" : "suspect";
    return { ...site, verdict, remark: undefined, failure: failure?.how };
  });
  return [
    ...sites.filter(isShownInFull),
    ...guessed,
    ...sites.filter((site) => !isShownInFull(site) && !suspects.includes(site)),
  ];
}
