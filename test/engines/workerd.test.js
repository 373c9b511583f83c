import { expect, test } from "vitest";
import { root } from "../support/bundle.js";
import { runWorker } from "../support/workerd.js";
import { compiledSuite } from "./compiled-suite.js";

const worker = (suite) => `import runSuite from ${JSON.stringify(suite)};
  export default { async test() { console.log("RESULT", JSON.stringify(await runSuite())); } };`;

const runSuite = async (conditions) => runWorker(worker(await compiledSuite()), root, conditions);

test("the behaviour suite passes on workerd, through its export condition", async () => {
  const printed = await runSuite(["workerd"]);
  expect(printed).toContain("RESULT");
  expect(JSON.parse(printed.match(/RESULT (.*)/)[1]).failures).toEqual([]);
});

test("without the condition, the error names it", async () => {
  expect(await runSuite([])).toContain("needs that export condition");
});
