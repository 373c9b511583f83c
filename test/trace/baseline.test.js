import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { entryOf } from "../../src/trace/verdicts/baseline.js";
import { run, scratchFolder, writeFiles } from "../support/process.js";
import { projectFolder, snan } from "../support/trace.js";

const NAME = "snan-baseline.json";
const STORED = readFileSync(new URL("stored/baseline-1.json", import.meta.url), "utf8");
const PROJECT = {
  "lib/mean.cjs": "exports.mean = (sum, count) => sum / count;\n",
  "main.cjs": 'console.log(require("./lib/mean.cjs").mean(0, 0));\n',
};
const env = { ...process.env, CI: "true", GITHUB_ACTIONS: "" };
const snanRun = (cwd, ...args) => snan(["run", ...args], { cwd, env });
const baselineIn = (cwd) => readFileSync(join(cwd, NAME), "utf8");

test("a project goes green, stays green elsewhere with its lines moved, and goes red for one new bug", () => {
  const first = scratchFolder(PROJECT);
  const red = snanRun(first, "--fail", "main.cjs");
  expect(red.status).toBe(1);
  expect(red.stderr).toMatch(/snan-ignore.*\n.*--update-baseline.*\n$/);
  expect(snanRun(first, "--fail", "--update-baseline", "main.cjs").status).toBe(0);
  expect(baselineIn(first)).toBe(STORED);

  const moved = "\n\nexports.mean = (sum, count) =>\n  sum /\n  count;\n";
  const cwd = scratchFolder({ ...PROJECT, "lib/mean.cjs": moved, [NAME]: baselineIn(first) });
  expect(snanRun(cwd, "--fail", "main.cjs").status).toBe(0);
  expect(snanRun(cwd, "--trap", "main.cjs")).toMatchObject({ status: 0, stdout: "NaN\n" });

  writeFiles(cwd, { "lib/mean.cjs": `${moved}console.log(exports.limit * 2);\n` });
  const { status, stderr } = snanRun(cwd, "--fail", "main.cjs");
  expect(status).toBe(1);
  expect(stderr.match(/^(NaN from|Suspect:).*/gm)).toEqual([
    expect.stringContaining("undefined * 2 at lib/mean.cjs:6"),
  ]);
});

test("a package's constant is accepted only in the file that used it", () => {
  const use = 'console.log(require("dep").mean([]));';
  const dependency = "const NAN = 0 / 0; exports.mean = () => NAN;";
  const cwd = scratchFolder({ "old.cjs": use, "new.cjs": use, "node_modules/dep/index.js": dependency });
  snanRun(cwd, "--update-baseline", "old.cjs");
  expect(["old.cjs", "new.cjs"].map((file) => snanRun(cwd, "--fail", file).status)).toEqual([0, 1]);
});

test.each([
  ["a byte-order mark and CRLF", `\ufeff${STORED.replaceAll("\n", "\r\n")}`],
  ["UTF-16", Buffer.from(`\ufeff${STORED}`, "utf16le")],
])("a stored baseline is read with %s", (_, contents) => {
  const cwd = scratchFolder({ ...PROJECT, "ci/known.json": contents });
  expect(snanRun(cwd, "--fail", "--baseline", "ci/known.json", "main.cjs").status).toBe(0);
});

test.each([
  ["it is empty", ""],
  ["it is not JSON", STORED.slice(0, 40)],
  ["it holds an unresolved merge conflict", `<<<<<<< HEAD\n${STORED}`],
  ["it has version 2", '{ "version": 2 }'],
  ['entry 1 has no text named "file"', '{ "version": 1, "accepted": [null] }'],
  ["it is over the limit of 16 MiB", STORED.padEnd(2 ** 24 + 1)],
])("a baseline is refused before the command runs, and kept: %s", (cause, text) => {
  const cwd = scratchFolder({ ...PROJECT, [NAME]: text });
  expect(snanRun(cwd, "--update-baseline", "main.cjs")).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(`${NAME}: ${cause}`),
  });
  expect(baselineIn(cwd) === text).toBe(true);
});

test("only a run that ends well drops entries", () => {
  const cwd = scratchFolder({ [NAME]: STORED });
  const expressions = () => JSON.parse(baselineIn(cwd)).accepted.map(({ expression }) => expression);
  const update = (code) => snanRun(writeFiles(cwd, { "a.cjs": code }), "--update-baseline", "a.cjs");
  expect(snanRun(cwd, "--update-baseline", "sh", "-c", ":").status).toBe(1);
  expect(update('process.kill(process.pid, "SIGKILL")').signal).toBe("SIGKILL");
  expect(baselineIn(cwd)).toBe(STORED);
  expect(update("console.log(exports.a * 2); process.exit(3)").status).toBe(3);
  expect(expressions()).toEqual(["exports.a * 2", "sum / count"]);
  expect(update("console.log(exports.a * 2)").status).toBe(0);
  expect(expressions()).toEqual(["exports.a * 2"]);
  expect(readdirSync(cwd).filter((name) => name.endsWith(".tmp"))).toEqual([]);
});

test("snan/register reads the baseline, and refuses a damaged one", () => {
  const cwd = projectFolder({ ...PROJECT, [NAME]: STORED });
  const start = () => run(process.execPath, ["--import", "snan/register", "main.cjs"], { cwd, env });
  expect(start().stderr).toMatch(/accepted/);
  writeFiles(cwd, { [NAME]: "{" });
  expect(start()).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("not JSON") });
});

test.each([
  ["../node_modules/.pnpm/d3@7.0.0/node_modules/d3/a.js", "node_modules/d3/a.js"],
  ["glue.js (wasm eb0fc50d)", "glue.js (wasm)"],
])("%s has a name that outlives an install or a build", (file, name) => {
  expect(entryOf({ place: { file, operation: "/" } }, { kind: "printed" }, String).file).toBe(name);
});
