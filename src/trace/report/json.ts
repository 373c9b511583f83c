// The report as JSON, for `--json` and `origins()`.
import type { Place, Use } from "../records.js";
import { type JudgedSite, REPORTED_USES, type Verdict } from "../verdicts/rule.js";

export interface Origin extends Place {
  /** As source text, such as `Infinity`, `undefined` or `"12px"`. */
  readonly operands: readonly string[];
  readonly count: number;
  readonly escaped: boolean;
  /** Present where the link to an escape, or to the program's failure, is a guess. */
  readonly suspected?: true;
  readonly verdict: Verdict;
  /** The first few tests during which one of its NaNs was born or used. */
  readonly tests?: readonly string[];
  /** The operation as written. */
  readonly source?: string;
  /** The first few places where one of its NaNs was used or escaped. Guesses are left out. */
  readonly uses: readonly Pick<Use, "how" | "file" | "line" | "column">[];
}

export interface Origins {
  readonly version: 1;
  readonly origins: Origin[];
}

export function toOrigins(sites: readonly JudgedSite[]): Origins {
  const origins = sites.map(
    ({ place, operands, count, status, verdict, source, uses, tests }): Origin => ({
      ...place,
      operands,
      count,
      escaped: status === "escaped",
      ...(verdict === "suspect" && { suspected: true }),
      source: source ?? place.operation,
      verdict,
      ...(tests?.length && { tests }),
      uses: uses
        .slice(0, REPORTED_USES)
        .filter(({ isGuess }) => !isGuess)
        .sort((a, b) => a.time - b.time)
        .map(({ how, file, line, column }) => ({ how, file, line, column })),
    }),
  );
  return { version: 1, origins };
}
