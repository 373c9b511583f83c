// Writes findings as the workflow commands that GitHub Actions shows beside the code.

import { printable } from "../../terminal/text.js";
import { isUsersSpot } from "../model/owners.js";
import type { Spot } from "../model/records.js";
import type { Namer } from "../verdicts/baseline.js";
import type { JudgedSite } from "../verdicts/rule.js";
import type { Presentation } from "./entry.js";
import { sentenceOf } from "./sentence.js";
import { callerOf } from "./stack.js";

/** GitHub shows no more of one level for a step. */
const MAX_PER_LEVEL = 10;
const LEVELS = [
  { verdict: "fact", command: "error", title: "NaN" },
  { verdict: "suspect", command: "warning", title: "Suspected NaN" },
] as const;

/** A runner obeys a line that starts with `::`, and `##[` or `##vso[` anywhere in one. */
export function withoutCommands(text: string): string {
  return text.replace(/^([^\S\n]*):(?=:)/gm, "$1\\u003a").replace(/##(?=(?:vso)?\[)/gi, "#\\u0023");
}

function escaped(text: string, special: RegExp): string {
  return withoutCommands(printable(text)).replace(special, encodeURIComponent);
}

/** A package's file is not in the repository, so a birth there is shown at the user's own use or call. */
export function spotInRepository(site: JudgedSite, { frames }: Pick<Presentation, "frames">): Spot {
  const { place, generatedFile, uses } = site;
  const own = [{ ...place, generatedFile }, ...uses].find((spot) => spot.line !== null && isUsersSpot(spot));
  return own ?? callerOf(frames(site)) ?? place;
}

export function annotationsOf(sites: readonly JudgedSite[], host: Presentation, nameOf: Namer): string {
  const lines = LEVELS.flatMap(({ verdict, command, title }) =>
    sites
      .filter((site) => site.verdict === verdict)
      .slice(0, MAX_PER_LEVEL)
      .map((site) => {
        const { file, line, column } = spotInRepository(site, host);
        const properties = Object.entries({ file: nameOf(file), line, col: column, title })
          .filter(([, value]) => value)
          .map(([name, value]) => `${name}=${escaped(String(value), /[%:,]/g)}`);
        return `::${command} ${properties.join(",")}::${escaped(sentenceOf(site, nameOf), /%/g)}\n`;
      }),
  );
  return lines.join("");
}
