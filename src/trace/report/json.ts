// Builds the report as JSON, for `--json` and `origins()`.

import { wordsOf } from "../model/events.js";
import type { Place, TraceRecord, Use } from "../model/records.js";
import { judgeInfinities } from "../verdicts/infinities.js";
import { judge } from "../verdicts/judge.js";
import { type Acceptance, type JudgedSite, REPORTED_USES, type Verdict } from "../verdicts/rule.js";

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
  readonly uses: readonly ({ readonly how: string } & Pick<Use, "file" | "line" | "column">)[];
}

export interface Origins {
  readonly version: 1;
  readonly origins: Origin[];
  /** The likeliest source of each infinity that was used, with its value and the number of other sources. */
  readonly infinities: (Origin & { readonly value: string; readonly others: number })[];
}

function originOf({ place, operands, count, status, verdict, source, uses, tests }: JudgedSite): Origin {
  return {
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
      .map((use) => ({ how: wordsOf(use), file: use.file, line: use.line, column: use.column })),
  };
}

export function originsOf(records: readonly TraceRecord[], acceptance?: Acceptance): Origins {
  const infinities = judgeInfinities(records, acceptance).flatMap((site) =>
    site.infinity ? { ...originOf(site), ...site.infinity } : [],
  );
  return { version: 1, origins: judge(records, acceptance).map(originOf), infinities };
}
