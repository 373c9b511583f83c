import { expect, test } from "vitest";
import { run } from "../support/process.js";
import { projectFolder, traceRun } from "../support/trace.js";
import { fateCases } from "../trace/fate-cases.js";
import { runCases } from "../trace/run-cases.js";
import { engineBinary, installEngines } from "./binaries.js";

installEngines();
const node = engineBinary("node");

runCases(node);
fateCases(node);

test.each(["a.mts", "a.cts"])("the newest Node runs %s with its types stripped, and traced", (name) => {
  const cwd = projectFolder({
    [name]: "type N = number;\nconst zero: N = 0;\nconsole.log((zero as N) / zero);",
  });
  const { origins, stderr } = traceRun([name], { node, cwd });
  expect(origins).toMatchObject([{ line: 3, column: 25, escaped: true }]);
  expect(stderr).toMatch(/^snan: 1 NaN/);
});

test("coverage is as for bare code where the tests share the runner's process", () => {
  const cwd = projectFolder({
    "lib.mjs":
      "export function used(x, y) {\n  return x / y;\n}\nexport function never(x) {\n  const half = x / 2;\n  return half;\n}\n",
    "lib.test.mjs":
      'import { test } from "node:test"; import { used } from "./lib.mjs"; test("x", () => void used(2, 1));',
  });
  const flags = ["--test", "--test-isolation=none", "--experimental-test-coverage"];
  const rowIn = ({ stdout }) => stdout.match(/lib\.mjs.*/)[0].split(/[ |]+/);
  expect(rowIn(traceRun([node, ...flags], { node, cwd }))).toEqual(rowIn(run(node, flags, { cwd })));
});

test("a single executable does not pass --fail", () => {
  const cwd = projectFolder({
    "main.cjs": 'console.log("total " + {}.price * 2);',
    "sea.json": '{ "main": "main.cjs", "output": "app" }',
  });
  expect(run(node, ["--build-sea", "sea.json"], { cwd }).status).toBe(0);
  const { status, stdout, stderr } = traceRun(["--fail", "./app"], { cwd });
  expect([status, stdout], stderr).toEqual([1, "total NaN\n"]);
});
