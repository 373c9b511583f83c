import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { entryOf } from "../../../src/trace/verdicts/baseline.js";
import { run, scratchFolder, writeFiles } from "../../support/process.js";
import { projectFolder, snan } from "../../support/trace.js";

const NAME = "snan-baseline.json";
const [VERSION_1, STORED] = [1, 2].map((version) =>
  readFileSync(new URL(`../stored/baseline-${version}.json`, import.meta.url), "utf8"),
);
const PROJECT = {
  "lib/mean.cjs": "exports.mean = (sum, count) => sum / count;\n",
  "main.cjs": 'console.log(require("./lib/mean.cjs").mean(0, 0));\n',
};
const env = { ...process.env, CI: "true", GITHUB_ACTIONS: "" };
const snanRun = (cwd, ...args) => snan(["run", ...args], { cwd, env });
const baselineIn = (cwd) => readFileSync(join(cwd, NAME), "utf8");
const entriesIn = (cwd) => JSON.parse(baselineIn(cwd)).accepted.slice(0, -1);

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

test.each([
  ["constant", "const NAN = 0 / 0; exports.mean = () => NAN;", 'console.log(require("dep").mean([]));'],
  ["formula", "exports.mean = (list) => 0 / list.length;", 'console.log(require("dep").mean([]));'],
  ["own text", "exports.mean = (list) => 0 / list.length + '%';", 'require("dep").mean([]);'],
])("a package's %s is accepted only for the file that used it", (_, dependency, use) => {
  const cwd = scratchFolder({
    "old.cjs": `for (let i = 0; i < 50; i++) ${use}`,
    "new.cjs": `require("./old.cjs"); ${use}`,
    "node_modules/dep/index.js": dependency,
  });
  snanRun(cwd, "--update-baseline", "old.cjs");
  expect(["old.cjs", "new.cjs"].map((file) => snanRun(cwd, "--fail", file).status)).toEqual([0, 1]);
});

test("the same text in another function is new, and an entry that no longer matches is named", () => {
  const cwd = scratchFolder({ ...PROJECT, [NAME]: STORED });
  writeFiles(cwd, {
    "lib/mean.cjs": `${PROJECT["lib/mean.cjs"]}const rate = (sum, count) => sum / count; console.log(rate(0, 0));`,
  });
  const second = snanRun(cwd, "--fail", "main.cjs");
  expect([second.status, second.stderr.includes("no longer matches")]).toEqual([1, false]);
  writeFiles(cwd, {
    "lib/mean.cjs": "function average(sum, count) { return sum / count; } exports.mean = average;",
  });
  expect(snanRun(cwd, "--fail", "main.cjs").stderr).toContain(
    "no longer matches: sum / count in mean of lib/mean.cjs, printed.",
  );
});

test("version 1 accepts what it did, and migrates with its users' fields", () => {
  const old = JSON.parse(VERSION_1);
  old.accepted[0].reason = "no rows yet";
  old.accepted.push(
    { file: "other.cjs", expression: "a / b", use: "printed" },
    { file: "node_modules/dep/index.js", expression: "NaN", use: "printed in other.cjs" },
    { file: "gone.cjs", expression: "a / b", use: "printed" },
  );
  const cwd = scratchFolder({
    ...PROJECT,
    "other.cjs": 'const f = (a, b) => a / b; console.log(f(0, 0), require("dep")());',
    "node_modules/dep/index.js": "module.exports = () => NaN;",
    "ci/known.json": JSON.stringify({ ...old, owner: "billing" }),
  });
  const statuses = () =>
    ["main.cjs", "other.cjs"].map(
      (file) => snanRun(cwd, "--fail", "--baseline", "ci/known.json", file).status,
    );
  expect(statuses()).toEqual([0, 0]);
  snanRun(cwd, "--update-baseline", "--baseline", "ci/known.json", "main.cjs");
  expect(JSON.parse(readFileSync(join(cwd, "ci/known.json"), "utf8"))).toEqual({
    version: 2,
    owner: "billing",
    accepted: [
      { ...old.accepted[0], file: "../lib/mean.cjs", function: "mean" },
      { file: "../other.cjs", expression: "a / b", use: "printed" },
      { file: "node_modules/dep/index.js", expression: "NaN", use: "printed", usedIn: "../other.cjs" },
      "end",
    ],
  });
  expect(statuses()).toEqual([0, 0]);
});

test("version 1 is read from the folder above that holds it, also when it is named", () => {
  const top = scratchFolder({ ...PROJECT, ".git/HEAD": "", [NAME]: VERSION_1 });
  const cwd = join(top, "lib");
  expect(snanRun(cwd, "--fail", "../main.cjs").status).toBe(0);
  expect(snanRun(cwd, "--fail", "--baseline", `../${NAME}`, "../main.cjs").status).toBe(0);
  rmSync(join(top, ".git"), { recursive: true });
  expect(snanRun(cwd, "--fail", "../main.cjs").status).toBe(1);
});

test("an update keeps the entries of untraced code, and never adds a NaN that failed a test", () => {
  const cwd = scratchFolder({
    ...PROJECT,
    [NAME]: STORED,
    "a.test.cjs": `const test = require("node:test"), assert = require("node:assert");
      test("passes", () => console.log(Number("old")));
      test("asserts", () => { const x = Number("new"); console.log(x); assert.strictEqual(x, 1); });
      test("throws", () => { if (!String(Number("thrown")).includes("1")) throw new Error("no"); });`,
  });
  expect(snanRun(cwd, "--update-baseline", "--exclude", "lib", "main.cjs").status).toBe(0);
  expect(baselineIn(cwd)).toBe(STORED);
  expect(snanRun(cwd, "--update-baseline", "a.test.cjs").stderr).toContain("2 sites whose NaN failed a test");
  expect(entriesIn(cwd).map(({ expression }) => expression)).toEqual(['Number("old")', "sum / count"]);
});

test.each([
  ["a byte-order mark and CRLF", `\ufeff${VERSION_1.replaceAll("\n", "\r\n")}`],
  ["UTF-16", Buffer.from(`\ufeff${VERSION_1}`, "utf16le")],
])("a stored baseline is read with %s", (_, contents) => {
  const cwd = scratchFolder({ ...PROJECT, "ci/known.json": contents });
  expect(snanRun(cwd, "--fail", "--baseline", "ci/known.json", "main.cjs").status).toBe(0);
});

test.each([
  ["it is empty", ""],
  ["it is not JSON", STORED.slice(0, 40)],
  ["it holds an unresolved merge conflict", `<<<<<<< HEAD\n${STORED}`],
  ["it has version 3", '{ "version": 3 }'],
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
  const expressions = () => entriesIn(cwd).map(({ expression }) => expression);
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
