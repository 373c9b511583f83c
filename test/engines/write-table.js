// Rewrites the table in docs/engines.md from a run on each engine.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../support/bundle.js";
import { ENGINES, runOn } from "./engines.js";
import { runEveryday } from "./everyday.js";

const folder = mkdtempSync(join(root, "build", "everyday-"));
const columns = [];
for (const engine of ENGINES) {
  const { result, version } = await runOn(engine, join(root, "test/engines/suite/survey.js"));
  const everyday = await runEveryday(engine, "number", folder);
  columns.push({
    title: `${engine.replace("newest ", "")} ${version.match(/\d+\.\d+/)[0]}`,
    result,
    everyday,
  });
}
rmSync(folder, { recursive: true });

const row = (cells) => `| ${cells.join(" | ")} |`;
const table = [
  row([`The NaN passes through (${process.arch})`, ...columns.map(({ title }) => title)]),
  row(Array(columns.length + 1).fill("---")),
  ...columns[0].result.map(({ trip }, i) =>
    row([trip.replaceAll("*", "\\*"), ...columns.map(({ result }) => result[i].outcome)]),
  ),
  row([
    "Everyday programs that stay exact under `strict`",
    ...columns.map(({ everyday: { count, inexact } }) => `${count - inexact.length} of ${count}`),
  ]),
].join("\n");

const page = join(root, "docs/engines.md");
writeFileSync(
  page,
  readFileSync(page, "utf8").replace(/(<!-- table -->\n).*?(<!-- end -->)/s, `$1${table}\n$2`),
);
console.log(table);
