// Reads the columns of a CSV file. A bad cell does not stop it, but becomes an exception in its place.
import { readFileSync } from "node:fs";
import { Blank, Unreadable } from "./failures.js";

const FIELD = /[ \t]*(?:"((?:[^"]|"")*)"[ \t]*|([^,\r\n]*))(,|\r\n?|\n|$)/g;
const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?$/i;

/** Each row that is not empty, with the number that a spreadsheet shows for it. */
function rowsOf(text) {
  const rows = [[]];
  for (const [, quoted, plain, end] of text.matchAll(FIELD)) {
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? plain).trim());
    if (end !== ",") rows.push([]);
  }
  return rows.map((cells, i) => ({ row: i + 1, cells })).filter(({ cells }) => cells.some(Boolean));
}

export function readTable(file) {
  const [header, ...rows] = rowsOf(new TextDecoder().decode(readFileSync(file)));
  const names = header?.cells.map((name) => name.toLowerCase()) ?? [];
  const long = rows.find(({ cells }) => cells.slice(names.length).some(Boolean));

  function texts(column) {
    const place = names.indexOf(column);
    if (place < 0)
      throw new Error(`${file}: the first row must name a column "${column}", between commas, in UTF-8`);
    if (long) throw new Error(`${file}: row ${long.row} has more cells than the first row has names`);
    return rows.map(({ cells }) => cells[place] ?? "");
  }

  function numbers(column) {
    const values = new Float64Array(rows.length);
    for (const [i, text] of texts(column).entries()) {
      if (DECIMAL.test(text)) values[i] = Number(text);
      else (text === "" ? Blank : Unreadable).deferAt(values, i, { row: rows[i].row, column, text });
    }
    return values;
  }

  return { texts, numbers };
}
