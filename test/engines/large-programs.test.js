import { expect, test } from "vitest";
import { output } from "../support/process.js";
import { projectFolder, traceRun } from "../support/trace.js";

test.each(["asc.js", "matter.cjs", "three.js", "acorn.js", "rapier.js", "cephes.cjs"])(
  "a large package prints the same when traced: %s",
  (name) => {
    const script = `test/trace/packages/${name}`;
    const expected = output(process.execPath, [script]);
    const { stdout, stderr, status } = traceRun([script]);
    expect(expected.length).toBeGreaterThan(500);
    expect([status, stdout]).toEqual([0, expected]);
    expect(stderr).not.toContain("untraced");
  },
);

test("ten million births take bounded memory", () => {
  const script =
    "let x; for (let i = 1; i <= 1e7; i++) x = Math.sqrt(-i); console.log(x, process.memoryUsage().rss < 400e6)";
  expect(traceRun(["a.js"], { cwd: projectFolder({ "a.js": script }) })).toMatchObject({
    stdout: "NaN true\n",
    origins: [{ count: 1e7, operands: ["-10000000"], escaped: true }],
  });
});
