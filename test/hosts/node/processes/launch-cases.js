// Ways to start the tracer that differ between versions of Node.
import { expect, test } from "vitest";
import { run } from "../../../support/process.js";
import { projectFolder, traceRun } from "../../../support/trace.js";

const BIRTH = "const zero = 0;\nconsole.log(zero / zero);";

export function launchCases(node) {
  function program(main, flags = []) {
    const cwd = projectFolder({ "main.cjs": main, "worker.cjs": BIRTH });
    return run(node, [...flags, "main.cjs"], { cwd });
  }

  test.each(["{}", "{ env: threads.SHARE_ENV }"])(
    "a program that loads snan/register traces a worker with %s",
    (options) => {
      const { stdout, stderr } = program(`require("snan/register");
      const threads = require("node:worker_threads");
      new threads.Worker("./worker.cjs", ${options});`);
      expect(stdout).toBe("NaN\n");
      expect(stderr).toContain("NaN from 0 / 0 at worker.cjs:2:18");
      expect(stderr).not.toContain("untraced");
    },
  );

  test("a worker that the tracer cannot reach is owned up to", () => {
    const { stdout, stderr } = program(`const { Worker } = require("node:worker_threads");
      require("snan/register");
      new Worker("./worker.cjs");`);
    expect(stdout).toBe("NaN\n");
    expect(stderr).toMatch(/A worker.*untraced/);
  });

  test("a worker still starts where its flags cannot be passed on", () => {
    const main = `require("snan/register");
      const threads = require("node:worker_threads");
      new threads.Worker("./worker.cjs", { env: threads.SHARE_ENV });`;
    const { stdout, stderr } = program(main, ["--title=mine"]);
    expect(stdout).toBe("NaN\n");
    expect(stderr).toMatch(/A worker.*untraced/);
  });

  test.each([
    ["--loader", "./loader.mjs"],
    ["--import", "./first.mjs"],
  ])("--require works beside %s %s", (...flags) => {
    const cwd = projectFolder({
      "loader.mjs": "export const load = async (url, context, next) => next(url, context);",
      "first.mjs": 'import { register } from "node:module"; register("./loader.mjs", import.meta.url);',
      "main.mjs": BIRTH,
    });
    const preloads = ["--require", "snan/operators", "--require", "snan/register"];
    const { status, stderr } = run(node, [...preloads, ...flags, "main.mjs"], { cwd });
    expect(status, stderr).toBe(0);
    expect(stderr).toContain("NaN from 0 / 0 at main.mjs:2:18");
  });

  test("an --env-file that could not be read in time is owned up to", () => {
    const cwd = projectFolder({
      "a.env": "NODE_OPTIONS=--no-warnings",
      "main.cjs": "console.log(process.env.NODE_OPTIONS);",
    });
    const { stdout, stderr } = traceRun(["sh", "-c", `"${node}" --env-file=a.env main.cjs`], { node, cwd });
    expect(stdout).toBe("--no-warnings\n");
    expect(stderr).toContain("without the NODE_OPTIONS of its --env-file");
  });
}
