// Rewrites the table in docs/engines.md from a run on each engine.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../support/bundle.js";
import { ENGINES, runOn } from "./engines.js";

const columns = [];
for (const engine of ENGINES) {
  const { result, version } = await runOn(engine, join(root, "test/engines/suite/survey.js"));
  columns.push({ title: `${engine.replace("newest ", "")} ${version.match(/\d+\.\d+/)[0]}`, result });
}

const row = (cells) => `| ${cells.join(" | ")} |`;
const table = [
  row([`The NaN passes through (${process.arch})`, ...columns.map(({ title }) => title)]),
  row(Array(columns.length + 1).fill("---")),
  ...columns[0].result.map(({ trip }, i) =>
    row([trip.replaceAll("*", "\\*"), ...columns.map(({ result }) => result[i].outcome)]),
  ),
].join("\n");

const page = join(root, "docs/engines.md");
writeFileSync(
  page,
  readFileSync(page, "utf8").replace(/(<!-- table -->\n).*?(<!-- end -->)/s, `$1${table}\n$2`),
);
console.log(table);
