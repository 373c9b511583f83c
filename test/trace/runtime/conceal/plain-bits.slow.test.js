import { expect, test } from "vitest";
import { scratchFolder } from "../../../support/process.js";
import { traceRun } from "../../../support/trace.js";

const traced = (file, code, flags = []) =>
  traceRun([...flags, file], { cwd: scratchFolder({ [file]: code }) });

test("an assertion that fails on a float array still names the birth", () => {
  const { origins } = traced(
    "a.cjs",
    `const a = new Float64Array(2);
    a[1] = Number("x");
    const assert = require("node:assert");
    assert.deepStrictEqual(a, new Float64Array(2));`,
  );
  expect(origins[0]).toMatchObject({ line: 2, verdict: "fact" });
  expect(origins[0].uses[0]).toMatchObject({ how: "failed an assertion", line: 4 });
});

test("t.assert and a runner's byte-by-byte loop see no tag", () => {
  const { status } = traced(
    "a.cjs",
    `require("node:test")("bytes", (t) => {
      const [a, b] = [Float32Array.of(Number("x")), Float32Array.of(Number("y"))];
      t.assert.deepStrictEqual(a, b);
      const view = new DataView(a.buffer);
      t.assert.deepStrictEqual([0, 1, 2, 3].map((i) => view.getUint8(i)), [0, 0, 0xc0, 0x7f]);
    });`,
  );
  expect(status).toBe(0);
});

test.each(["--trap", "--throw"])("a swallowed %s is told of, fails --fail, and suits uvu", (flag) => {
  const { status, stdout, stderr } = traced(
    "a.test.cjs",
    `try { console.log(${flag === "--trap" ? 'Number("x")' : "0 / 0"} > 1); }
    catch ({ details }) { console.log(details.split("\\n").length, details.line, Object.keys(details).includes("split")); }`,
    [flag, "--fail"],
  );
  expect([status, stdout]).toEqual([1, "0 1 false\n"]);
  expect(stderr).toContain("it may have skipped work or tests");
});
