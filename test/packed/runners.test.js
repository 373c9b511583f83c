// A bug is planted under each test runner, and the report must name its line.
import { readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { describe, expect, inject, test } from "vitest";
import { engineBinary, installEngines } from "../engines/binaries.js";
import { root } from "../support/bundle.js";
import { run, scratchFolder } from "../support/process.js";

installEngines();

const VITEST = join(root, "node_modules/vitest/vitest.mjs");
const BODY = "{\n  const total = values.reduce((a, b) => a + b, 0);\n  return total / values.length;\n}";
const CHECK = 'it("mean", () => { console.log(mean([])); });';

const failing = (fails, passes, imports = "") => `const { mean } = require("./mean.js"); ${imports}
  it("passes", () => { ${passes}; console.log(Number("printed")); });
  it("fails", () =>
    ${fails});
  it("goes on", () => { Number("later") || 1; });`;

const FILES = {
  "package.json": JSON.stringify({ scripts: { test: "NODE_OPTIONS=--no-warnings mocha common.spec.js" } }),
  "mean.js": `exports.mean = function mean(values) ${BODY};`,
  "esm/mean.js": `export function mean(values) ${BODY}`,
  "typed/mean.ts": `export function mean(values: number[]): number ${BODY}`,
  "typed/main.ts": 'import { mean } from "./mean";\nconsole.log(mean([]));',
  "typed/mean.test.ts": `import { mean } from "./mean";\ndeclare const it: any;\n${CHECK}`,
  "tsconfig.json":
    '{ "compilerOptions": { "isolatedModules": true, "module": "commonjs", "target": "es2022" } }',
  "esm/mean.test.js": `import { mean } from "./mean.js";\n${CHECK}`,
  "common.spec.js": `const { mean } = require("./mean.js");\n${CHECK}`,
  "node.spec.js": `const { it } = require("node:test"); const { mean } = require("./mean.js");\n${CHECK}`,
  "babel.config.json": '{ "presets": [["@babel/preset-env", { "targets": { "node": "current" } }]] }',
  "plugin.config.mjs": 'import snan from "snan/vite"; export default { plugins: [snan()] };',
  "untraced.config.mjs":
    'import snan from "snan/vite"; export default { plugins: [snan({ trace: false })] };',
  "failing.spec.js": failing("expect(mean([])).toBeCloseTo(1)", "expect(Math.sqrt(-1)).toBeNaN()"),
  "failing-chai.spec.js": failing(
    "expect([mean([])]).to.eql([1])",
    "expect(Math.sqrt(-1)).to.be.NaN",
    'const { expect } = require("chai");',
  ),
  "failing-node.spec.js": failing(
    "assert.equal(mean([]), 1)",
    "assert.equal(Math.sqrt(-1), NaN)",
    'const { it } = require("node:test"), assert = require("node:assert/strict");',
  ),
  "own.spec.js": `const Missing = require("snan").defineException("Missing", "no price");\nit("ships", () => { if (Missing.defer() > 1) throw 1; });`,
  "marked.test.js": `import { checked } from "snan";
    function ratio(a, b) { checked.operators(); return a / b; }
    it("compiled", () => { expect(ratio(1, 2)).toBe(0.5); expect(() => ratio(NaN, 1)).toThrow(); });`,
};

const vitest = (...args) => [VITEST, "run", "--globals", ...args];
const withPlugin = (pool) => vitest("esm", "-c", "plugin.config.mjs", "--pool", pool);

describe.each([
  ["Node 20", process.execPath],
  ["the newest Node", engineBinary("node")],
])("%s", (_name, node) => {
  const project = inject("project");
  const snan = join(inject("installed"), "node_modules/.bin/snan");
  const tools = join(project, "node_modules");
  const env = { PATH: [dirname(node), join(tools, ".bin"), process.env.PATH].join(delimiter), NO_COLOR: "1" };
  const start = (args, cwd = scratchFolder(FILES, project)) => run(node, args, { cwd, env });

  test.each([
    ["Jest with babel-jest", ["jest", "esm"], "esm/mean.js"],
    ["Jest with ts-jest", ["jest", "--preset", "ts-jest", "typed"], "typed/mean.ts"],
    ["Jest with jsdom", ["jest", "--env", "jsdom", "esm"], "esm/mean.js"],
    ["Vitest", vitest("typed"), "typed/mean.ts"],
    ["Vitest with a vm pool", vitest("esm", "--pool", "vmThreads"), "esm/mean.js"],
    ["Vitest with the plugin too", withPlugin("forks"), "esm/mean.js"],
    ["Mocha", ["mocha", "common.spec.js"], "mean.js"],
    ["node --test", ["node", "--test", "node.spec.js"], "mean.js"],
    ["npm test", ["npm", "test"], "mean.js"],
    ["tsx", ["tsx", "typed/main.ts"], "typed/mean.ts"],
  ])("snan run finds the line under %s", (_runner, command, file) => {
    const cwd = scratchFolder(FILES, project);
    const { status, stdout, stderr } = start([snan, "run", "--json", "out.json", ...command], cwd);
    expect(status, stdout + stderr).toBe(0);
    const { origins } = JSON.parse(readFileSync(join(cwd, "out.json"), "utf8"));
    expect(
      origins.filter(({ escaped }) => escaped),
      stderr,
    ).toMatchObject([{ file: join(cwd, file), line: 3, operation: "/", count: 1 }]);
    expect(stderr).toContain(`NaN from 0 / 0 at ${file}:3:`);
  });

  test.each([
    ["Jest", ["jest", "failing.spec"], "failing.spec.js"],
    ["Vitest", vitest("failing.spec"), "failing.spec.js"],
    ["Mocha with Chai", ["mocha", "failing-chai.spec.js"], "failing-chai.spec.js"],
    ["node --test", ["node", "--test", "failing-node.spec.js"], "failing-node.spec.js"],
  ])(
    "a failed assertion puts its NaN first under %s, and one that passes counts for nothing",
    (_runner, command, file) => {
      const { status, stderr } = start([snan, "run", ...command]);
      const report = stderr.slice(stderr.lastIndexOf(" born at "));
      expect([status, report.match(/^(NaN from|Suspect:) .*?:\d+/gm)], stderr).toEqual([
        1,
        ["NaN from 0 / 0 at mean.js:3", `NaN from Number("printed") at ${file}:2`],
      ]);
      expect(report).toContain(`Escaped: failed an assertion at ${file}:4:`);
    },
  );

  test("a deferred exception of the tests' own copy of snan is reported under Jest", () => {
    expect(start([snan, "run", "jest", "own.spec"]).stderr).toContain(
      "NaN from Missing: no price at own.spec.js:2",
    );
  });

  test.each(["forks", "threads", "vmThreads", "vmForks"])(
    "the plugin finds the line in Vitest's %s",
    (pool) => {
      const { status, stderr } = start(withPlugin(pool));
      expect([status, stderr.match(/NaN from .*?:\d+/g)], stderr).toEqual([
        0,
        ["NaN from 0 / 0 at esm/mean.js:3"],
      ]);
    },
  );

  test.each([
    ["Vitest's vmThreads", vitest("marked", "-c", "untraced.config.mjs", "--pool", "vmThreads")],
    ["Jest", ["--import", "snan/operators", join(tools, "jest/bin/jest.js"), "marked"]],
  ])("the operators compile under %s", (_runner, args) => {
    const { status, stdout, stderr } = start(args);
    expect([status, /1 passed/.test(stdout + stderr)], stdout + stderr).toEqual([0, true]);
  });
});
