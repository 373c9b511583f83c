// The report as a document. It needs no script: folding is `details`, and the filter is a rule of style.
import { isShownInFull } from "../../verdicts/rule.js";
import type { Details, Mention } from "../entry.js";
import type { Excerpt } from "../excerpt.js";
import type { Entry, Report } from "../model.js";
import type { Frame } from "../stack.js";
import { counted } from "../text.js";
import { element, type Markup } from "./markup.js";
import { STYLE } from "./style.js";

const TOKEN = /^(?:[\w$.]+|[-+*/%<>=|&^~]+|.)/u;

type Shown = Details & { readonly entry: Entry };

function codeFrame(excerpt: Excerpt | undefined): Markup | undefined {
  const rows = excerpt?.rows.map(({ number, text }) => {
    const gutter = element("span.number", [String(number)]);
    if (number !== excerpt.line) return element("div.row", [gutter, text]);
    const rest = text.slice(excerpt.caret);
    const token = rest.match(TOKEN)?.[0] ?? "";
    const marked = [text.slice(0, excerpt.caret), element("mark", [token]), rest.slice(token.length)];
    return element("div.row.current", [gutter, ...marked]);
  });
  return rows && element("div.code", rows);
}

function frameItem({ text, folded }: Frame): Markup {
  if (!folded) return element("li", [text]);
  const items = folded.map((frame) => element("li", [frame]));
  return element("li", [element("details", [element("summary", [text]), element("ul", items)])]);
}

function step({ label, place, excerpt }: Mention, ...more: (Markup | false)[]): Markup {
  const heading = element("p", [element("strong", [label]), " at ", element("span.place", [place])]);
  return element("li", [heading, codeFrame(excerpt), ...more]);
}

function fullEntry(shown: Shown, classes: string, action: Markup | undefined): Markup {
  const { title, place, births, fate, culprits, notes, excerpt, frames, uses } = shown;
  const { verdict, value } = shown.entry;
  const stack = frames.length > 0 && element("ul.stack", frames.map(frameItem));
  return element(`article.entry.${verdict}${classes}`, [
    element("h2", [
      element("span.verdict", [verdict === "fact" ? `${value} from` : "Suspect"]),
      " ",
      element("code", [title]),
      action,
    ]),
    element("p.summary", [`${births}; ${fate}`]),
    culprits !== "" && element("p.culprits", [culprits]),
    ...notes.map((note) => element("p.note", [`${note}.`])),
    element("ol.journey", [step({ label: "Born", place, excerpt }, stack), ...uses.map((use) => step(use))]),
  ]);
}

function foldedEntry({ title, place, births, fate, culprits }: Details, classes: string): Markup {
  const remarks = [births, fate, culprits].filter(Boolean).join("; ");
  return element(`li.entry${classes}`, [
    element("code", [title]),
    " at ",
    element("span.place", [place]),
    " ",
    element("span.summary", [`(${remarks})`]),
  ]);
}

export interface View {
  readonly body: Markup;
  readonly style: string;
}

/** `actionFor` may put a control in an entry's heading. `limit` caps the full entries, and the harmless ones. */
export function viewOf(
  { headline, entries, harmlessHeading, accepted, footnotes }: Report,
  actionFor?: (entry: Entry) => Markup | undefined,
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
  const filter = element("select", [
    element("option", [`All files (${files.length})`], { value: "" }),
    ...options,
  ]);

  const rest = [
    element("summary", [`${harmlessHeading}: ${counted(harmless.length, "site")}`]),
    element(
      "ul",
      folded.map((entry) => foldedEntry(entry, classesOf(entry))),
    ),
  ];
  const body = element("main.report", [
    element("header", [
      element("h1", [`snan: ${headline}`]),
      files.length > 0 && element("label", ["Filter by file ", filter]),
    ]),
    ...footnotes.map((note) => element("p.footnote", [note])),
    ...full.map((shown) => fullEntry(shown, classesOf(shown), actionFor?.(shown.entry))),
    folded.length > 0 && element("details.folded", rest, full.length > 0 ? {} : { open: "" }),
    unshown > 0 && element("p.note", [`… and ${unshown} more, which origins() lists.`]),
    accepted !== "" && element("p.note", [accepted]),
  ]);
  return { body, style: STYLE + rules.join("\n") };
}
