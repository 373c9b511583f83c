// Lays out the HTML report. It needs no script: `details` elements fold it, and a style rule filters it.

import { counted } from "../../../terminal/text.js";
import { isShownInFull } from "../../verdicts/rule.js";
import type { Details } from "../entry.js";
import { EARLIER_HEADING, type Report } from "../model.js";
import { type Extras, finding, placeOf, type Shown } from "./finding.js";
import { element, type Markup } from "./markup.js";
import { STYLE } from "./style.js";

function foldedEntry(
  { title, place, spot, births, fate, culprits }: Details,
  classes: string,
  extras: Extras,
): Markup {
  const remarks = [births, fate, culprits].filter(Boolean).join("; ");
  return element(`li.entry${classes}`, [
    element("code", [title]),
    " at ",
    placeOf(place, spot, extras),
    " ",
    element("span.summary", [`(${remarks})`]),
  ]);
}

export interface View {
  readonly body: Markup;
  readonly style: string;
}

/** `limit` caps the full entries, and the harmless ones. */
export function viewOf(
  { headline, entries, harmlessHeading, accepted, footnotes, earlier = [] }: Report,
  extras: Extras = {},
  limit = Infinity,
): View {
  const harmless = entries.filter((entry) => !isShownInFull(entry));
  const [full, folded] = [entries.filter(isShownInFull), harmless].map((some) =>
    some.slice(0, limit).map((entry): Shown => ({ ...entry.details(), entry })),
  );
  const unshown = entries.length - full.length - folded.length;
  const files = [...new Set([...full, ...folded].flatMap((entry) => entry.files))];
  // Files are known to the style by number, so that no name is ever part of it.
  const numbers = new Map(files.map((file, index) => [file, index]));
  const classesOf = (entry: Details): string =>
    entry.files.map((file) => `.file-${numbers.get(file)}`).join("");
  const rules = files.map(
    (_, i) => `.report:has(option[value="${i}"]:checked) .entry:not(.file-${i}){display:none}`,
  );
  const options = files.map((file, i) => element("option", [file], { value: String(i) }));
  const filter = element(
    "select",
    [element("option", [`All files (${files.length})`], { value: "" }), ...options],
    { "aria-label": "Filter by file" },
  );

  const rest = [
    element("summary", [
      `${harmlessHeading}: ${counted(
        harmless.reduce((sum, { siteCount }) => sum + siteCount, 0),
        "site",
      )}`,
    ]),
    element(
      "ul",
      folded.map((entry) => foldedEntry(entry, classesOf(entry), extras)),
    ),
  ];
  const body = element("main.report", [
    element("header", [element("h1", [`snan: ${headline}`]), files.length > 1 && filter]),
    ...full.map((shown, i) =>
      element(`article.entry.${shown.entry.verdict}${classesOf(shown)}`, [
        finding(shown, i + 1, full.length === 1, extras),
      ]),
    ),
    earlier.length > 0 && element("h1.earlier", [EARLIER_HEADING]),
    // Their lines may have moved, so they link to nothing.
    ...earlier
      .slice(0, limit)
      .map((entry) =>
        element("article.earlier", [finding({ ...entry.details(), entry }, undefined, false, {})]),
      ),
    ...footnotes.map((note) => element("p.footnote", [note])),
    folded.length > 0 && element("details.folded", rest, full.length > 0 ? {} : { open: "" }),
    unshown > 0 && element("p.note", [`… and ${unshown} more, which origins() lists.`]),
    accepted !== "" && element("p.note", [accepted]),
  ]);
  return { body, style: STYLE + rules.join("\n") };
}
