// Builds one finding of the HTML report: a line that unfolds. The user's code is shown and a package's is
// folded.

import { counted } from "../../../terminal/text.js";
import { isUsersSpot, packageNameOf } from "../../model/owners.js";
import type { Spot } from "../../model/records.js";
import type { Details, Mention } from "../entry.js";
import type { Excerpt } from "../excerpt.js";
import type { ReportEntry } from "../model.js";
import type { ShownFrame } from "../stack.js";
import { element, type Markup } from "./markup.js";

const TOKEN = /^(?:[\w$.]+|[-+*/%<>=|&^~]+|.)/u;

export type Shown = Details & { readonly entry: ReportEntry };

/** What a live page adds to the view. */
export interface Extras {
  /** The address that opens a place in the editor. */
  linkTo?(spot: Spot): string | undefined;
  inPage?(entry: ReportEntry): { readonly notes: readonly string[]; readonly action?: Markup };
}

/** Lines wrap and lose their shared indent, so that the mark is in view at any width. */
function codeFrame(excerpt: Excerpt | undefined): Markup | undefined {
  if (!excerpt) return undefined;
  const indent = Math.min(excerpt.caret ?? Infinity, ...excerpt.rows.map(({ text }) => text.search(/\S|$/)));
  const rows = excerpt.rows.map(({ number, text }) => {
    const gutter = element("span.number", [String(number)]);
    if (number !== excerpt.line) return element("div.row", [gutter, element("span", [text.slice(indent)])]);
    const rest = text.slice(excerpt.caret ?? text.length);
    const token = rest.match(TOKEN)?.[0] ?? "";
    const marked = [
      text.slice(indent, excerpt.caret),
      token !== "" && element("mark", [token]),
      rest.slice(token.length),
    ];
    return element("div.row.current", [gutter, element("span", marked)]);
  });
  return element("div.code", rows);
}

/** Names in backticks become code. */
function prose(text: string): (Markup | string)[] {
  return text.split(/`([^`]+)`/).map((part, i) => (i % 2 ? element("code", [part]) : part));
}

export function placeOf(text: string, spot: Spot | undefined, { linkTo }: Extras): Markup {
  const href = spot && linkTo?.(spot);
  return href
    ? element("a.place", [text], { href, title: "Open in the editor" })
    : element("span.place", [text]);
}

function stackOf(frames: readonly ShownFrame[], extras: Extras): Markup | false {
  const runs: ShownFrame[][] = [];
  for (const frame of frames) {
    const last = runs.at(-1);
    if (frame.isForeign && last?.[0].isForeign) last.push(frame);
    else runs.push([frame]);
  }
  const items = runs.map((run) => {
    if (!run[0].isForeign) return element("li", [placeOf(run[0].text, run[0].spot, extras)]);
    const lines = run.flatMap(({ text, folded }) => folded ?? text).map((text) => element("li", [text]));
    const summary = element("summary", [`${counted(lines.length, "more frame")}`]);
    return element("li", [element("details", [summary, element("ul", lines)])]);
  });
  return items.length > 0 && element("ul.stack", items);
}

function step(mention: Mention, isFolded: boolean, extras: Extras, stack?: Markup | false): Markup {
  const { label, place, spot, excerpt } = mention;
  const what = element("strong", prose(label));
  const where = placeOf(place, spot, extras);
  if (!isFolded) return element("li", [element("p", [what, " at ", where]), codeFrame(excerpt), stack]);
  const summary = element("summary", [what, ` in ${packageNameOf(spot.file) ?? "a package"}`]);
  return element("li", [element("details", [summary, where, codeFrame(excerpt), stack])]);
}

export function finding(shown: Shown, number: number | undefined, isAlone: boolean, extras: Extras): Markup {
  const { entry, title, source = title, place, spot, excerpt, call, uses } = shown;
  const born: Mention = { label: "Born", place, spot, excerpt };
  const steps = [born, ...(call ? [call] : []), ...uses];
  const own = steps.filter((one) => isUsersSpot(one.spot));
  const ordered = [...new Set([...own, born, ...steps])];
  const [lead] = ordered;
  const owner = packageNameOf(spot.file);
  const { notes = [], action } = extras.inPage?.(entry) ?? {};
  const line = element("summary.line", [
    element("span.index", [String(number ?? "–")]),
    element("h2", [
      element("span.verdict", [
        entry.verdict === "fact"
          ? `${entry.value} from`
          : `Suspect${entry.value === "NaN" ? "" : ` for ${entry.value}`}`,
      ]),
      " ",
      element("code", [source]),
      owner !== undefined && element("span.package", [` in ${owner}`]),
    ]),
    element("span.where", [
      lead !== born && "via ",
      placeOf(lead.place.replace(/(:\d+):\d+$/, "$1"), lead.spot, extras),
    ]),
  ]);
  const journey = ordered.map((one) =>
    step(one, one !== lead && !own.includes(one), extras, one === born && stackOf(shown.frames, extras)),
  );
  const story = element("div.story", [
    action,
    source !== title && element("p", [element("code", [title])]),
    element("p.summary", prose(`${shown.births}; ${shown.fate}`)),
    shown.culprits !== "" && element("p.culprits", [shown.culprits]),
    ...shown.notes.filter((note) => !notes.includes(note)).map((note) => element("p.note", [`${note}.`])),
    ...notes.map((note) => element("p.note", prose(`${note}.`))),
    element("ol.journey", journey),
  ]);
  const attributes = { "data-key": `${number && entry.value} ${place}`, ...(isAlone && { open: "" }) };
  return element("details.finding", [line, story], attributes);
}
