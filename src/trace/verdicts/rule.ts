// Defines what a rule is: a test of whether a use of a NaN matters. `rules/index.ts` lists the rules.

import type { CrashRecord, Place, SiteDescription, SiteRecord, Spot, Use } from "../model/records.js";
import type { Baseline } from "./baseline.js";

/** From the one that matters most. A fact fails `--fail`, and a fact and a suspect are shown in full. */
export const VERDICTS = ["fact", "suspect", "accepted", "harmless"] as const;
export type Verdict = (typeof VERDICTS)[number];

/** What a rule may know of a site. `--trap` asks while the program runs, before there is a whole record. */
export type SiteSoFar = SiteDescription & Pick<SiteRecord, "place" | "uses" | "expected" | "testOutcome">;

/** What the user has accepted. The host supplies it, since judging reads no file. */
export interface Acceptance {
  /** The original source, for its `snan-ignore` comments. */
  sourceLines?(spot: Spot): readonly string[] | undefined;
  readonly baseline?: Baseline;
  isTestFile?(file: string): boolean;
}

/** What is known of the whole run. */
export interface Run extends Acceptance {
  readonly crashes?: readonly CrashRecord[];
}

/** Such a NaN is never meant. */
export function failedAnAssertion({ uses }: Pick<SiteSoFar, "uses">): boolean {
  return uses.some(({ kind }) => kind === "assertion");
}

export interface Rule {
  readonly verdict: Verdict;
  /** Tells the user why a NaN that was used or escaped is harmless. */
  readonly remark?: string;
  /** Whether this use of one of the site's NaNs gets the rule's verdict. */
  applies(use: Use, site: SiteSoFar, run: Run): boolean;
}

export interface JudgedUse extends Use {
  readonly verdict: Verdict;
  readonly remark?: string;
}

export interface JudgedSite extends SiteRecord {
  /** That of the use which matters most. */
  readonly verdict: Verdict;
  /** That of the rule by which it is harmless. */
  readonly remark?: string;
  /** The most telling first. A report shows only a few. */
  readonly uses: readonly JudgedUse[];
  /** Present where it is a suspect only because of how the program ended. */
  readonly failure?: string;
  /** Present where it is a suspect because a package then gave up: the place of that package's literal. */
  readonly defeated?: Place;
  /** Present where it is the source of an infinity: the value that was used, and how many other sources there were. */
  readonly infinity?: { readonly value: string; readonly others: number };
}

/** So many of a site's uses are reported. */
export const REPORTED_USES = 5;

export function isShownInFull({ verdict }: { readonly verdict: Verdict }): boolean {
  return verdict === "fact" || verdict === "suspect";
}
