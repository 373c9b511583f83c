// Writes docs/uses.md from the table of uses, which must have been built. Usage: npm run generate
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { groupedBy } from "../dist/esm/trace/model/keyed.js";

const INTRODUCTION = `# Built-ins that use a number

<!-- Generated from src/uses/table.ts by npm run generate. -->

Under [\`checked.uses()\`](operators.md#checkeduses), a NaN raises at each call on this page, and [the tracer](tracing.md) reports it there. Operators, indexes and markup are uses too, and the marker's page covers those.

Arguments count from 1. \`TypedArray\` stands for every typed array, and \`IntegerArray\` for those that hold integers.
A row with a † raises for a deferred exception only, or for any NaN under [\`strict: "all"\`](operators.md#strict).`;

const HEADINGS = {
  text: "It becomes text",
  integer: "It becomes an integer",
  length: "It becomes a length",
  order: "It is ordered",
  date: "It becomes a Date",
  delay: "It becomes a delay",
  coordinate: "It becomes a coordinate",
  condition: "It is a condition, under `strict`",
};

function partOf({ part, first, last, field, isTolerant }) {
  const one = `argument ${first + 1}`;
  const range = last === Infinity ? `${one} and later` : `arguments ${first + 1} to ${last + 1}`;
  const wordings = {
    arguments: first === last ? one : range,
    whole: `${one}, or its elements`,
    contents: field ? `\`${field}\` in ${one}` : `the values in ${one}`,
    list: `the elements of ${one}`,
    keys: `the keys in ${one}`,
    json: `anything inside ${one}`,
    results: "what the callback returns",
    receiver: "the number itself",
    elements: "the list's own elements",
  };
  return wordings[part] + (isTolerant ? " †" : "");
}

const listed = (names) => [...new Set(names)].map((name) => `\`${name}\``).join(", ");

/** Classes that have the same methods share a row. */
function linesOf(rows) {
  const cells = groupedBy(rows, (row) => `${row.owner} ${partOf(row)}`).map((alike) => ({
    owner: alike[0].owner?.replace(/\.prototype$/, ""),
    rest: `${listed(alike.map(({ name }) => name))} | ${partOf(alike[0])}`,
  }));
  return groupedBy(cells, ({ rest }) => rest).map(
    (alike) => `| ${listed(alike.flatMap(({ owner }) => owner ?? []))} | ${alike[0].rest} |`,
  );
}

export function usesPage(rows) {
  const head = ["| Class | Method or function | The number is |", "| --- | --- | --- |"];
  const sections = Object.entries(HEADINGS).map(([sort, heading]) =>
    [`## ${heading}`, "", ...head, ...linesOf(rows.filter((row) => row.sort === sort))].join("\n"),
  );
  return `${[INTRODUCTION, ...sections].join("\n\n")}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { ROWS } = await import("../dist/esm/uses/table.js");
  writeFileSync(new URL("../docs/uses.md", import.meta.url), usesPage(ROWS));
}
