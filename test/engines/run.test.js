import { expect, test } from "vitest";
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
