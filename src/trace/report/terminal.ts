// Writes the report as text, for a terminal or a browser's console.

import { counted, type Paint, printable } from "../../terminal/text.js";
import { isShownInFull } from "../verdicts/rule.js";
import type { Details } from "./entry.js";
import type { Excerpt } from "./excerpt.js";
import type { Report, ReportEntry } from "./model.js";
import { EARLIER_HEADING } from "./model.js";

const MAX_FULL = 20;
const MAX_FOLDED = 20;
/** So many kinds of birth are named in an entry for one use. */
const MAX_KINDS = 8;

function codeFrame(excerpt: Excerpt | undefined, paint: Paint): string[] {
  if (!excerpt) return [];
  const width = String(excerpt.line + 1).length;
  return excerpt.rows.flatMap(({ number, text }) => {
    const row = `${paint.dim(`${String(number).padStart(width)} |`)} ${printable(text)}`;
    if (number !== excerpt.line) return [`  ${row}`];
    if (excerpt.caret === undefined) return [`${paint.red(">")} ${row}`];
    const indent = " ".repeat(printable(text.slice(0, excerpt.caret)).length);
    return [
      `${paint.red(">")} ${row}`,
      `  ${paint.dim(`${" ".repeat(width)} |`)} ${indent}${paint.red("^")}`,
    ];
  });
}

function fullLines({ verdict, value, details: detailsOf }: ReportEntry, paint: Paint): string[] {
  const entry = detailsOf(MAX_KINDS);
  const lead = verdict === "fact" ? `${paint.red(value)} from` : paint.yellow("Suspect:");
  const details = [
    printable(`${entry.births}; ${entry.fate}`),
    ...[entry.culprits, ...entry.notes].filter(Boolean).map((note) => `${printable(note)}.`),
    ...codeFrame(entry.excerpt, paint),
    ...entry.frames.map(({ text }) => paint.dim(printable(text))),
    ...entry.uses.flatMap(({ label, place, excerpt }) => [
      `${printable(label)} at ${paint.cyan(printable(place))}`,
      ...codeFrame(excerpt, paint),
    ]),
  ];
  const heading = `${lead} ${paint.bold(printable(entry.title))} at ${paint.cyan(printable(entry.place))}`;
  return ["", heading, ...details.map((line) => `  ${line}`)];
}

function foldedLine({ title, place, births, fate, culprits }: Details, paint: Paint): string {
  const remarks = printable([births, fate, culprits].filter(Boolean).join("; "));
  return `  ${printable(`${title} at ${place}`)} ${paint.dim(`(${remarks})`)}`;
}

function restLines(rest: readonly ReportEntry[], isPage: boolean): string[] {
  const facts = rest.filter(({ verdict }) => verdict === "fact").length;
  const counts = [
    facts > 0 && counted(facts, "more finding"),
    rest.length > facts && counted(rest.length - facts, "more suspect"),
  ].filter(Boolean);
  const lister = isPage ? "origins() of snan/trace" : "snan run --html FILE or --json FILE";
  return rest.length > 0 ? ["", `… and ${counts.join(" and ")}. ${lister} lists them all.`] : [];
}

/** A page has no command line, so its report names no flag. */
export function formatReport(
  { headline, entries, harmlessHeading, accepted, footnotes, earlier = [] }: Report,
  paint: Paint,
  { isPage = false } = {},
): string {
  const folded = entries.filter(({ verdict }) => verdict === "harmless");
  const full = entries.filter(isShownInFull);
  const rest = folded.slice(MAX_FOLDED).reduce((sum, { siteCount }) => sum + siteCount, 0);
  const closing = [accepted, ...footnotes].filter(Boolean);
  const lines = [
    (entries.length > 0 ? paint.bold : String)(`snan: ${printable(headline)}`),
    ...full.slice(0, MAX_FULL).flatMap((entry) => fullLines(entry, paint)),
    ...restLines(full.slice(MAX_FULL), isPage),
    ...(folded.length > 0 ? ["", `${harmlessHeading}:`] : []),
    ...folded.slice(0, MAX_FOLDED).map((entry) => foldedLine(entry.details(), paint)),
    ...(rest > 0 ? [`  … and ${counted(rest, "more site")}${isPage ? "" : ", which --json lists"}`] : []),
    ...(earlier.length > 0 ? ["", `${EARLIER_HEADING}:`] : []),
    ...earlier.slice(0, MAX_FOLDED).map((entry) => foldedLine(entry.details(), paint)),
    ...(entries.length > 0 && closing.length > 0 ? [""] : []),
    ...closing.map((line) => `snan: ${printable(line)}`),
  ];
  return `${lines.join("\n")}\n`;
}
