import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { paintForStream } from "../../src/terminal/text.js";
import { projectFolder, snan, traceRun } from "../support/trace.js";
import { runCases } from "./run-cases.js";
import { unchangedCases } from "./unchanged-cases.js";

runCases(process.execPath);
unchangedCases(process.execPath);

test("a file too dense for the heap runs untraced, and the report says so", () => {
  const cwd = projectFolder({
    "a.cjs": `let x = 1; function f() {${"x=x*2+x/3-x;".repeat(3e5)}} console.log("ran")`,
  });
  expect(traceRun(["node", "--max-old-space-size=300", "a.cjs"], { cwd })).toMatchObject({
    status: 0,
    stdout: "ran\n",
    stderr: expect.stringContaining("a.cjs ran untraced: rewriting it could exhaust the heap"),
  });
});

test("--help, --version and mistakes", () => {
  expect(snan(["--version"]).stdout).toBe(`${JSON.parse(readFileSync("package.json", "utf8")).version}\n`);
  expect(snan(["--help"])).toMatchObject({ status: 0, stdout: expect.stringContaining("run") });
  expect(snan(["run", "--help"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("--exclude GLOB"),
  });
  const script = "test/trace/bugs/geolib.cjs";
  for (const [args, text] of [
    [["walk"], "no command walk"],
    [["run"], "needs a script"],
    [["run", "absent.js"], "cannot find the script absent.js"],
    [["run", "--jsno", script], "Unknown option '--jsno'"],
    [["run", "--json", "absent/out.json", script], "cannot write"],
    [["run", "--json", script, script], "would overwrite"],
    [["run", "--html", script, script], "--html would overwrite"],
    [["run", "--html", "build/a", "--json", "build/a", script], "name the same file"],
  ]) {
    expect(snan(args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(text) });
  }
});

test("colour is for terminals only, and obeys NO_COLOR", () => {
  const red = (isTTY, env) => paintForStream({ isTTY }, env).red("x");
  expect([red(true, {}), red(false, {}), red(true, { NO_COLOR: "1" })]).toEqual([
    "\x1b[31mx\x1b[0m",
    "x",
    "x",
  ]);
});
