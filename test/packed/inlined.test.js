// `snan compile` on bundles that hold snan itself: each is compiled or refused, and never left to throw.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, inject, test } from "vitest";
import { root } from "../support/bundle.js";
import { output, run, scratchFolder } from "../support/process.js";
import { TOOLS } from "../support/tools.js";

const IMPORT = 'import { checked, deferring, inspect, unchecked } from "snan";';
const FUNCTIONS = `${IMPORT}
  function ratio(a, b) { checked.operators(); return a / b; }
  function root(a) { deferring.operators(); return Math.sqrt(a); }
  function text(a) { checked.uses(); return a.toFixed(1); }
  function bare(a) { unchecked.operators(); return a / 0; }
  const own = { operators() { console.log("own"); } };
  globalThis.kept = [ratio, root, text, bare, own, checked, deferring, unchecked];
  const nameOf = (f) => { try { return f(); } catch (error) { return error.name; } };
  own.operators();
  console.log(ratio(1, 2), nameOf(() => ratio(1, 0)), inspect(root(-1)).name, nameOf(() => text(root(-1))), bare(1));`;
const PRINTED = "own\n0.5 DivisionByZero InvalidOperation InvalidOperation Infinity\n";
const MODULE = `${IMPORT} checked.operators(); globalThis.kept = [checked, (a) => 1 / a];`;

const tool = (path, ...args) => [join(TOOLS, path), args];
const esbuild = (...flags) => [
  join(root, "node_modules/.bin/esbuild"),
  ["--bundle", "--outdir=out", "--format=esm", ...flags],
];
const webpack = (...flags) => tool(".bin/webpack", "./main.js", "-o", "out", "--target=web", ...flags);
const rollup = tool(".bin/rollup", "-c");
const terser = tool(".bin/terser", "out/main.js", "--module", "-c", "-m", "-o", "out/main.js");
const ROLLUP_CONFIG = `import { fileURLToPath } from "node:url";
  const resolveId = (id) => (id === "snan" ? fileURLToPath(import.meta.resolve(id)) : null);
  export default { input: "main.js", output: { dir: "out" }, plugins: [{ resolveId }] };`;

const BUNDLERS = {
  esbuild: [esbuild("main.js")],
  "esbuild, minified": [esbuild("main.js", "--minify")],
  "esbuild, on demand": [esbuild("main=lazy.js", "--minify")],
  Rollup: [rollup],
  "Rollup, minified": [rollup, terser],
  webpack: [webpack("--mode=production", "--no-optimization-minimize")],
  "webpack, minified": [webpack("--mode=production")],
  "webpack, in development": [webpack("--mode=development", "--no-devtool")],
};

function bundled(source, commands) {
  const files = {
    "main.js": source,
    "other.js": source,
    "lazy.js": 'import("./main.js");',
    "rollup.config.js": ROLLUP_CONFIG,
  };
  const cwd = scratchFolder(files, inject("project"));
  for (const [command, args] of commands) output(command, args, { cwd });
  return cwd;
}

const compile = (cwd, path = "out") =>
  run(join(inject("installed"), "node_modules/.bin/snan"), ["compile", path], { cwd });

function expectRefusal(cwd, cause, path) {
  const contents = () =>
    readdirSync(join(cwd, "out")).map((name) => readFileSync(join(cwd, "out", name), "utf8"));
  const before = contents();
  const { status, stderr } = compile(cwd, path);
  expect(stderr).toMatch(cause);
  expect(stderr).toContain("before they are bundled");
  expect(status).toBe(2);
  expect(contents()).toEqual(before);
}

test.each(Object.keys(BUNDLERS))("the markers of functions are compiled after %s", (name) => {
  const cwd = bundled(FUNCTIONS, BUNDLERS[name]);
  expect(compile(cwd)).toMatchObject({ status: 0, stdout: "snan: compiled 1 of 1 file\n" });
  expect(compile(cwd)).toMatchObject({ status: 0, stdout: "snan: compiled 0 of 1 file\n" });
  expect(output(process.execPath, ["out/main.js"], { cwd })).toBe(PRINTED);
});

describe("it refuses", () => {
  test.each(["esbuild, minified", "esbuild, on demand", "Rollup"])("a module's marker after %s", (name) => {
    expectRefusal(bundled(MODULE, BUNDLERS[name]), /keeps no module's bounds/);
  });

  test("a marker that comes from another chunk", () => {
    const cwd = bundled(FUNCTIONS, [esbuild("main.js", "other.js", "--splitting", "--minify")]);
    expectRefusal(cwd, /main\.js:1: the bundler has hidden/, "out/main.js");
  });

  test("a marker in webpack's eval", () => {
    expectRefusal(bundled(FUNCTIONS, [webpack("--mode=development")]), /has hidden/);
  });
});
