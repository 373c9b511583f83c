// Each NaN names its test, or none, under each test runner.
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { root } from "../support/bundle.js";
import { NAMES, namesByLine, SUITE } from "../support/named-tests.js";
import { scratchFolder } from "../support/process.js";

const project = inject("project");
const JEST = join(project, "node_modules/jest/bin/jest.js");
const MOCHA = join(project, "node_modules/mocha/bin/mocha.js");
const VITEST = [join(root, "node_modules/vitest/vitest.mjs"), "run", "--globals"];

const CONCURRENT = `const zero = Number("0"), wait = (ms) => new Promise((done) => setTimeout(done, ms));
it.concurrent("first", async () => { await wait(5); String(zero / zero); });
it.concurrent("second", async () => { await wait(50); });`;

function namesUnder(command, suite) {
  const cwd = scratchFolder(
    {
      "package.json": "{}",
      "a.test.js": suite,
      "plugin.mjs": 'import snan from "snan/vite"; export default { plugins: [snan()] };',
    },
    project,
  );
  return namesByLine([...command, "a.test.js"], { cwd, env: { PATH: process.env.PATH } });
}

test.each([
  ["Jest", [JEST]],
  ["Jest with jsdom", [JEST, "--env=jsdom"]],
  ["Mocha", [MOCHA]],
  ["Mocha in parallel", [MOCHA, "--parallel", "--jobs=2"]],
  ["Vitest", VITEST],
  ["Vitest with a vm pool", [...VITEST, "--pool=vmThreads"]],
  ["Vitest with the plugin", [...VITEST, "--config=plugin.mjs"]],
])("%s names the tests", (_runner, command) => {
  expect(namesUnder(command, SUITE)).toEqual(NAMES);
});

test.each([
  ["Jest", [JEST]],
  ["Vitest", VITEST],
])("a concurrent test gets no name under %s", (_runner, command) => {
  expect(namesUnder(command, CONCURRENT)).toEqual({ 2: [] });
});
