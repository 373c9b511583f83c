// Decides whether each NaN matters. Records go in and verdicts come out, with no state between calls.
import type { SiteRecord, TraceRecord, Use } from "../records.js";
import { joined } from "./join.js";
import { inReportOrder, tellingUses } from "./order.js";
import { isShownInFull, type JudgedSite, type Run, VERDICTS, type Verdict } from "./rule.js";
import { RULES } from "./rules/index.js";
import { lastBeforeFailure } from "./rules/last-before-failure.js";

function verdictOfUse(use: Use, site: SiteRecord, run: Run): Verdict {
  return RULES.find((rule) => rule.applies(use, site, run))?.verdict ?? "harmless";
}

function judgeSite(site: SiteRecord, run: Run): JudgedSite {
  const uses = site.uses.map((use) => ({ ...use, verdict: verdictOfUse(use, site, run) }));
  const verdict = VERDICTS.find((one) => uses.some((use) => use.verdict === one)) ?? "harmless";
  return { ...site, verdict, uses: tellingUses(uses) };
}

/** One verdict for each site, in the order of a report. */
export function judge(records: readonly TraceRecord[]): JudgedSite[] {
  const failure = records.findLast((record) => record.type === "failure");
  const sites = inReportOrder(joined(records).map((site) => judgeSite(site, { failure })));
  const suspects = failure ? lastBeforeFailure(sites, failure) : [];
  return [
    ...sites.filter(isShownInFull),
    ...suspects.map((site): JudgedSite => ({ ...site, verdict: "suspect", failure: failure?.how })),
    ...sites.filter((site) => !isShownInFull(site) && !suspects.includes(site)),
  ];
}
