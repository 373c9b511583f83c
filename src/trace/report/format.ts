import {
  expressionText,
  mergeRecords,
  placeText,
  type SiteRecord,
  type TraceRecord,
} from "../runtime/records.js";
import { gapLines } from "./gaps.js";
import { counted, type Paint, printable } from "./terminal.js";

const EXCERPT_WIDTH = 100;

/** What the platform adds to a report. */
export interface Presentation {
  readonly paint: Paint;
  /** Makes paths in a line of text shorter. */
  shorten(text: string): string;
  isOnDisk?(file: string): boolean;
  sourceLines(site: SiteRecord): string[] | undefined;
  /** Places a stack's frames in the user's sources. */
  frames(site: SiteRecord): string[];
}

function codeFrame(site: SiteRecord, { paint, sourceLines }: Presentation): string[] {
  const { line, column } = site.place;
  const source = line === null ? undefined : sourceLines(site);
  if (line === null || column === null || source?.[line - 1] === undefined) return [];
  // A minified line is shown around the column only.
  const start = column > EXCERPT_WIDTH ? column - EXCERPT_WIDTH / 2 : 0;
  const width = String(line + 1).length;
  const row = (number: number): string[] => {
    const excerpt = source[number - 1]?.slice(start, start + EXCERPT_WIDTH);
    if (!excerpt?.trim()) return [];
    return [
      `${number === line ? paint.red(">") : " "} ${paint.dim(`${String(number).padStart(width)} |`)} ${printable(excerpt)}`,
    ];
  };
  const indent = " ".repeat(printable(source[line - 1].slice(start, column - 1)).length);
  return [
    ...row(line - 1),
    ...row(line),
    `  ${paint.dim(`${" ".repeat(width)} |`)} ${indent}${paint.red("^")}`,
    ...row(line + 1),
  ];
}

function entry(site: SiteRecord, presentation: Presentation): string[] {
  const { paint, shorten, frames } = presentation;
  const safe = (text: string): string => printable(shorten(text));
  const expression = paint.bold(printable(expressionText(site.place.operation, site.operands)));
  const isFact = site.status === "escaped";
  const fate = isFact
    ? `escaped: ${site.escapedBy}`
    : `a guess: this was the latest birth before a NaN with no tag was ${site.escapedBy?.replace("reached", "seen by")}`;
  const notes = [...site.notes];
  if (site.generatedAt?.length && !presentation.isOnDisk?.(site.place.file) && presentation.isOnDisk)
    notes.push(
      `That file is not on disk; the code that ran is at ${site.generatedFile}:${site.generatedAt.join(":")}`,
    );
  if (!site.isSameValue && site.count > 1)
    notes.push("The value no longer says which birth it was; this shows the site's first");
  else if (site.isStackOfFirst) notes.push("The stack is that of the site's first birth");
  return [
    "",
    `${isFact ? paint.red("NaN") : paint.yellow("Suspect:")} ${isFact ? "from " : ""}${expression} at ${paint.cyan(safe(placeText(site.place)))}`,
    ...[
      `${counted(site.count, "birth")}; ${printable(fate)}`,
      ...notes.map((note) => `${safe(note)}.`),
      ...codeFrame(site, presentation),
      ...frames(site).map((frame) => paint.dim(safe(frame))),
    ].map((line) => `  ${line}`),
  ];
}

function findings(records: readonly TraceRecord[], presentation: Presentation): string {
  const { paint, shorten } = presentation;
  const sites = mergeRecords(records);
  if (sites.length === 0) {
    const stray = records.find((record) => record.type === "stray");
    return `snan: no NaN was born in traced code${stray ? `, but one from elsewhere escaped: ${printable(stray.escapedBy)}` : ""}.\n`;
  }
  const births = sites.reduce((sum, { count }) => sum + count, 0);
  const escaped = sites.filter(({ status }) => status === "escaped").length;
  const unseen = sites.filter(({ status }) => status === "unseen");
  const lines = [
    paint.bold(
      `snan: ${counted(births, "NaN")} born at ${counted(sites.length, "site")}, ${escaped || "none"} with an escape.`,
    ),
    ...sites.filter(({ status }) => status !== "unseen").flatMap((site) => entry(site, presentation)),
    ...(unseen.length > 0 ? ["", "Not seen to escape:"] : []),
    ...unseen.map(({ place, operands, count }) => {
      const line = `${expressionText(place.operation, operands)} at ${shorten(placeText(place))}`;
      return `  ${printable(line)} ${paint.dim(`(${counted(count, "birth")})`)}`;
    }),
  ];
  return `${lines.join("\n")}\n`;
}

export function formatReport(records: readonly TraceRecord[], presentation: Presentation): string {
  const gaps = gapLines(records, presentation.shorten).map((line) => `snan: ${printable(line)}\n`);
  return findings(records, presentation) + gaps.join("");
}
