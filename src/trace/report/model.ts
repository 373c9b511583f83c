// Builds the report as data, which the terminal and the HTML view both show. Every string in it is plain
// text.

import { counted } from "../../terminal/text.js";
import { clauseOf, fateOf, wordsOf } from "../model/events.js";
import { isPackageConstant, isUsersSpot } from "../model/owners.js";
import { spotText, type TraceRecord } from "../model/records.js";
import { judgeInfinities } from "../verdicts/infinities.js";
import { judge } from "../verdicts/judge.js";
import { isShownInFull, type JudgedSite } from "../verdicts/rule.js";
import { textNotes, withTrueLines } from "../verdicts/texts.js";
import { entryOf, type Presentation, type ReportEntry } from "./entry.js";
import { gapLines, hasLoss, INCOMPLETE } from "./gaps.js";
import { type Group, grouped } from "./groups.js";

export type { Presentation, ReportEntry };

export interface Report {
  readonly headline: string;
  /** Those shown in full come first. */
  readonly entries: readonly ReportEntry[];
  /** What stands above the harmless entries. */
  readonly harmlessHeading: string;
  /** The line that counts accepted sites, which have no entries. Empty if there is none. */
  readonly accepted: string;
  readonly footnotes: readonly string[];
  /** In a page: the findings from before a hot update, as they were told then. They count for nothing. */
  readonly earlier?: readonly ReportEntry[];
}

const MAX_FOREIGN_NOTES = 3;

function headlineOf(sites: readonly JudgedSite[], records: readonly TraceRecord[]): string {
  if (sites.length === 0) {
    if (hasLoss(records)) return INCOMPLETE;
    const stray = records.find((record) => record.type === "stray");
    const elsewhere = stray
      ? `, but one from elsewhere ${fateOf(stray.use) === "used" ? "was used" : "escaped"}: ${wordsOf(stray.use)}`
      : "";
    const isAfterUpdate = records.some((record) => record.type === "gap" && record.sort === "hot update");
    return `no NaN was born ${isAfterUpdate ? "since the edit" : "in traced code"}${elsewhere}.`;
  }
  const births = sites.reduce((sum, { count }) => sum + count, 0);
  const facts = sites.filter(({ verdict }) => verdict === "fact");
  const escaped = facts.filter(({ uses }) =>
    uses.some((use) => use.verdict === "fact" && fateOf(use) === "escaped"),
  ).length;
  const used = facts.length - escaped;
  const excused = sites.filter((site) => site.status === "escaped" && !isShownInFull(site)).length;
  const apart = excused > 0 ? `, apart from ${excused} meant or accepted` : "";
  const uses = used > 0 ? `, ${used} with a use` : "";
  return `${counted(births, "NaN")} born at ${counted(sites.length, "site")}, ${escaped || "none"} with an escape${uses}${apart}.`;
}

function infinitiesLine(infinities: readonly JudgedSite[]): string {
  const { length } = infinities.filter(isShownInFull);
  return length === 0 ? "" : ` ${length === 1 ? "1 infinity was" : `${length} infinities were`} used.`;
}

/** NaNs with no tag that no entry accounts for. Those with odd bits are always worth a line. */
function strayNotes(records: readonly TraceRecord[], isAllHarmless: boolean): string[] {
  const strays = records.filter((record) => record.type === "stray").filter(({ tag }) => tag === 0);
  const plain = isAllHarmless ? strays.filter(({ bits }) => !bits).slice(0, 1) : [];
  const foreign = strays.filter(({ bits, use }) => bits && (fateOf(use) === "escaped" || isUsersSpot(use)));
  return [...plain, ...foreign.slice(0, MAX_FOREIGN_NOTES)].map(({ use, bits }) => {
    const what = `a NaN with no tag ${clauseOf(use)} at ${spotText(use)}`;
    return bits ? `${what}. It has ${bits}.` : `${what}; its birth was not seen.`;
  });
}

export function reportOf(records: readonly TraceRecord[], platform: Presentation): Report {
  const presentation = withTrueLines(records, platform);
  // A package's own NaN constants are part of it, like any other constant, until something comes of one.
  const sites = judge(records, presentation).filter(
    (site) =>
      site.verdict !== "harmless" ||
      !isPackageConstant(site) ||
      site.uses.some((use) => isUsersSpot(use) && !use.isGuess),
  );
  const isAllHarmless = sites.length > 0 && sites.every(({ verdict }) => verdict === "harmless");
  const listed = sites.filter(({ verdict }) => verdict !== "accepted");
  const judged = judgeInfinities(records, presentation);
  const infinities = judged.filter(({ verdict }) => verdict !== "accepted");
  const accepted = sites.length - listed.length + judged.length - infinities.length;
  const groups = [...grouped(listed), ...infinities.map((site) => ({ sites: [site], sharers: [] }))];
  // A NaN that is known to matter leads. An infinity that was used says more than a guess at a NaN.
  const rankOf = ({ sites: [site] }: Group): number =>
    isShownInFull(site) ? (site.infinity ? 1 : site.verdict === "fact" || site.defeated ? 0 : 2) : 3;
  const hasMeant = listed.some((site) => !isShownInFull(site) && (site.remark || site.status === "escaped"));
  const spots = [...listed, ...infinities].flatMap(({ place, uses }) => [place, ...uses]);
  const notesOnTexts = textNotes(records, platform, spots).map(presentation.shorten);
  return {
    headline: headlineOf(sites, records) + infinitiesLine(infinities),
    entries: groups.sort((a, b) => rankOf(a) - rankOf(b)).map((group) => entryOf(group, presentation)),
    harmlessHeading: !infinities.every(isShownInFull)
      ? "Meant, or not seen to matter"
      : hasMeant
        ? "Meant, or not seen to escape"
        : "Not seen to escape",
    accepted: accepted > 0 ? `${counted(accepted, "site")} accepted by a comment or the baseline.` : "",
    footnotes: [
      ...strayNotes(records, isAllHarmless).map(presentation.shorten),
      ...notesOnTexts,
      ...gapLines(records, presentation.shorten),
    ],
  };
}

export const EARLIER_HEADING = "From before the edit, with the code as it was, and not seen since";
