// Looks into what a built-in is about to convert, as in `new URLSearchParams({ page })`, or at what a callback gives it.

import { FUNCTIONS, rowsForContents } from "../../../uses/lookup.js";
import { kindOfRow } from "../../js/rows.js";
import type { TableEntry } from "../../js/table.js";
import { seePart } from "../interceptors/rows.js";
import type { Files, Handler } from "./handler.js";
import { eventsAt, rowFinder } from "./rows.js";

export function contentsHandler(
  [, location, name, position, isMapped, path]: Extract<TableEntry, { 0: "contents" }>,
  files: Files,
): Handler {
  const eventOf = eventsAt(location, files);
  const rows = path ? [] : rowsForContents(FUNCTIONS.get(name) ?? [], position, isMapped);
  const rowOfMethod = rowFinder("argument", { call: path && [name, position, 0], path }, (all) =>
    rowsForContents(all, position, false),
  );
  return (values, boundary) => {
    const row = rowOfMethod(values);
    let value = values[values.length - 1];
    for (const one of row ? [row] : rows) value = seePart(one, value, eventOf(kindOfRow(one)), boundary);
    return value;
  };
}
