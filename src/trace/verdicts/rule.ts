// What a rule is. `rules/index.ts` lists them.
import type { FailureRecord, SiteRecord, Use } from "../records.js";

/** From the one that matters most. A fact fails `--fail`, and a fact and a suspect are shown in full. */
export const VERDICTS = ["fact", "suspect", "harmless"] as const;
export type Verdict = (typeof VERDICTS)[number];

/** What is known of the whole run. */
export interface Run {
  /** How the program ended, unless that was well. */
  readonly failure?: FailureRecord;
}

export interface Rule {
  readonly name: string;
  readonly verdict: Verdict;
  /** Whether this use of one of the site's NaNs gets the rule's verdict. */
  applies(use: Use, site: SiteRecord, run: Run): boolean;
}

export interface JudgedUse extends Use {
  readonly verdict: Verdict;
}

export interface JudgedSite extends SiteRecord {
  /** That of the use which matters most. */
  readonly verdict: Verdict;
  /** The most telling first. */
  readonly uses: readonly JudgedUse[];
  /** Present where it is a suspect only because of how the program ended. */
  readonly failure?: string;
}

export function isShownInFull({ verdict }: { readonly verdict: Verdict }): boolean {
  return verdict === "fact" || verdict === "suspect";
}
