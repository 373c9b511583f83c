import { join } from "node:path";
import { expect, test } from "vitest";
import { loadsNodeTest, showsTestRun } from "../../../../src/hosts/node/test-runs/files.js";
import { NAMES, namesByLine, SUITE } from "../../../support/named-tests.js";
import { scratchFolder } from "../../../support/process.js";
import { traceRun } from "../../../support/trace.js";

test.each([
  ["test/test.js", true],
  ["test.js", true],
  ["src/a.spec.tsx", true],
  ["src/__tests__/a.js", true],
  ["node_modules/tape/index.js", true],
  ["app.js", false],
  ["latest.js", false],
  ["../other.js", false],
  ["node_modules/chai/index.js", false],
  ["node_modules/uvu/assert/index.js", false],
  ["node_modules/a/test/b.js", false],
])("loading %s shows a test run: %s", (file, expected) => {
  expect(showsTestRun(join("/test/app", file), "/test/app")).toBe(expected);
});

test("a comment that mentions node:test does not load it", () => {
  expect(loadsNodeTest("/a.js", '// require("node:test")')).toBe(false);
  expect(loadsNodeTest("/a.js", 'import "x";\nimport {\n it\n} from "node:test";')).toBe(true);
});

test("a literal is meant in a test, and a fact in an app", () => {
  const code = "console.log(NaN);";
  const cwd = scratchFolder({ "app.mjs": code, "test/a.mjs": code });
  const isFact = (file) => traceRun([file], { cwd }).origins[0].verdict === "fact";
  expect([isFact("app.mjs"), isFact("test/a.mjs")]).toEqual([true, false]);
});

test.each([
  ["a.mjs", 'import { describe, it } from "node:test";', []],
  ["a.cjs", 'const { describe, it } = require("node:test");', ["node", "--test"]],
])("node:test names the tests of %s", (file, head, command) => {
  const cwd = scratchFolder({ [file]: head + SUITE });
  expect(namesByLine([...command, file], { cwd })).toEqual(NAMES);
});

test("concurrent subtests keep their own names, and only the first few are kept", () => {
  const cwd = scratchFolder({
    "a.cjs": `const zero = Number("0"), wait = require("node:timers/promises").setTimeout;
      require("node:test")("all", { concurrency: true }, (t) => Promise.all([
        t.test("slow", async () => { await wait(30); String(zero / zero); }),
        ...[1, 2, 3, 4, 5, 6].map((n) => t.test("n" + n, async () => { await wait(1); String(zero / zero); })),
      ]));`,
  });
  expect(namesByLine(["a.cjs"], { cwd })).toEqual({
    3: ["all > slow"],
    4: [1, 2, 3, 4, 5].map((n) => `all > n${n}`),
  });
});
