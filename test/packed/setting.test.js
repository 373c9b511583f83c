// The setting and the markers beside a project's other tools, each with its default settings.
import { readFileSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { describe, expect, inject, test } from "vitest";
import { engineBinary } from "../engines/binaries.js";
import { root } from "../support/bundle.js";
import { output, run, scratchFolder } from "../support/process.js";
import { TOOLS } from "../support/tools.js";
import { filesOfRecipe } from "./doc-blocks.js";
import { OFFLINE } from "./toolchains.js";

const tool = createRequire(`${TOOLS}/`);
const manifest = (snan, rest) => JSON.stringify({ ...rest, snan });

function project(files) {
  const cwd = scratchFolder(files, inject("project"));
  const bins = ["project", "installed"].map((name) => join(inject(name), "node_modules/.bin"));
  const env = { ...OFFLINE, PATH: [...bins, OFFLINE.PATH].join(delimiter) };
  return { cwd, shell: (command) => run("sh", ["-c", `exec 2>&1; ${command}`], { cwd, env }) };
}

const passed = (stdout) => ({ status: 0, stdout: expect.stringMatching(stdout) });
const failed = (stdout) => ({
  status: expect.toSatisfy((code) => code > 0),
  stdout: expect.stringMatching(stdout),
});

test("the recipe for TypeScript and Jest raises in the tests and in the build", () => {
  const recipe = Object.entries(filesOfRecipe("TypeScript and Jest"));
  const spec = 'import { decide, limit } from "./limit"; test("decides", () => void decide(limit()));';
  const { cwd, shell } = project({
    ...Object.fromEntries(recipe.map(([name, code]) => [name, code.replace(/.*\n/, "")])),
    "src/limit.ts": `import { defineException } from "snan";
const NoLimit = defineException("NoLimit", "no limit");
export const limit = (): number => NoLimit.defer() * 2;
export const decide = (ceiling: number): string => (900 > ceiling ? "blocked" : "approved");`,
    "src/main.ts": 'import { decide, limit } from "./limit"; console.log(decide(limit()));',
    "src/a.test.ts": spec,
    "src/b.test.ts": spec,
  });
  symlinkSync(join(inject("project"), "node_modules"), join(cwd, "node_modules"));
  for (const flags of ["--runInBand", "--maxWorkers=2 --no-cache", "--coverage"])
    expect(shell(`npm test -- ${flags}`)).toMatchObject(
      failed(/NoLimit: no limit[\s\S]*limit\.ts:4:5\d[\s\S]*2 failed/),
    );
  expect(shell("npm run build")).toMatchObject(passed(/compiled 4 of 4 files: 4 by "uses"/));
  expect(shell("node dist/main.js")).toMatchObject(failed(/NoLimit: no limit/));
  expect(shell("sed -i 's/\"sourceMap\": true,//' tsconfig.json; npm run build")).toMatchObject(
    failed(/Turn on "sourceMap"/),
  );
});

test("under Jest, a warning and an error are shown where they are in bare code", () => {
  const files = {
    "a.test.js": `const small = (x, y) => x.size < y.size || x.missing.size;
test("warns", () => void small({ size: NaN, missing: {} }, { size: 1 }));
test("fails", () => void small({ size: 2 }, { size: 1 }));
// The last line.`,
  };
  const outputOf = (snan) =>
    project({ ...files, "package.json": manifest(snan) }).shell("NODE_OPTIONS=--import=snan/operators jest")
      .stdout;
  const frameOf = (text) => text.match(/TypeError[\s\S]*?a\.test\.js:\d+:\d+/)[0];
  const marked = outputOf({ uses: ["*.js"], untagged: "warn" });
  expect(marked.match(/console\.warn[\s\S]*?^ +> (\d+) \|/m)[1]).toBe("1");
  expect(frameOf(marked)).toBe(frameOf(outputOf(undefined)));
});

const TASK = `import vm from "node:vm";
const task = (list) => list.sort((a, b) => a - b).join() + JSON.stringify({ first: list[0] });
export const elsewhere = () => vm.runInNewContext("(" + task + ")([2, 1])");
export const here = () => { try { return task([NaN, 1]); } catch (error) { return error.name; } };`;
const CHECK = `import assert from "node:assert"; import { elsewhere, here } from "./src/task.js";
const check = () => assert.deepEqual([elsewhere(), here()], ['1,2{"first":1}', "UntaggedNaN"]);`;

test.each([
  "vitest run --globals",
  "vitest run --globals --coverage",
  "NODE_OPTIONS=--import=snan/operators jest",
  "rollup -c --silent && node out.mjs",
  "webpack && node dist/main.js",
])("a function's text runs elsewhere after %s", (command) => {
  const { shell } = project({
    "package.json": manifest(
      { uses: ["src/**"], strict: true },
      { babel: { presets: [["@babel/preset-env", { targets: { node: 20 } }]] } },
    ),
    "src/task.js": TASK,
    "a.test.js": `${CHECK} test("runs", check);`,
    "main.js": `${CHECK} check();`,
    "vite.config.mjs": 'import snan from "snan/vite"; export default { plugins: [snan({ trace: false })] };',
    "rollup.config.mjs": `import snan from "snan/rollup"; import terser from "@rollup/plugin-terser";
      export default { input: "main.js", output: { file: "out.mjs" }, plugins: [snan(), terser()] };`,
    "webpack.config.js":
      'module.exports = { mode: "production", target: "node", entry: "./main.js", plugins: [require("snan/webpack")()] };',
  });
  const { status, stdout } = shell(command);
  expect(status, stdout).toBe(0);
  expect(stdout).not.toMatch(/DEP_WEBPACK|snan:/);
});

describe("a marker that is first as written counts", () => {
  const source = `import { checked } from "snan";
    const over = (x) => { checked.uses(); return x > 1; };
    function patterns({ x, y = 2, ...rest }, [p] = [], ...more) { checked.uses(); return { ...rest, y, p, more, z: x > 1 }; }
    async function paused(x) { checked.uses(); await 0; function inner() { return x > 1; } return inner(); }
    async function unpaused(x) { checked.uses(); return x > 1; }
    function* steps(x) { checked.uses(); yield x > 1; }
    class Limit extends Array { field = 1; constructor(x) { checked.uses(); super(); this.over = x > 1; } }
    function each(rows) { for (const { x } of rows) { checked.uses(); [1].map(() => x > 1); } }
    const uses = [over, (x) => patterns({ x }), paused, unpaused, (x) => steps(x).next(), (x) => new Limit(x), (x) => each([{ x }])];
    Promise.allSettled(uses.map(async (use) => use(NaN))).then((all) => console.log(all.map((one) => one.reason?.name).join()));`;
  const whole = source.replace("\n", "\nchecked.uses();\n");
  const COMPILERS = {
    Babel: (code) =>
      tool("@babel/core").transformSync(code, { cwd: TOOLS, presets: ["@babel/preset-env"] }).code,
    Istanbul: (code) =>
      tool("istanbul-lib-instrument").createInstrumenter().instrumentSync(COMPILERS.Babel(code), "a.js"),
    SWC: (code) => tool("@swc/core").transformSync(code).code,
    "SWC, as CommonJS": (code) =>
      tool("@swc/core").transformSync(code, { module: { type: "commonjs" } }).code,
    "tsc, for ES5": (code) => tool("typescript").transpile(code, { target: "es5" }),
  };
  test.each(Object.keys(COMPILERS))("after %s", (name) => {
    const file = name === "SWC" ? "a.mjs" : "a.cjs";
    for (const code of [source, whole]) {
      const { shell } = project({ [file]: COMPILERS[name](code) });
      expect(shell(`node --import snan/operators ${file}`).stdout).toBe(`${Array(7).fill("UntaggedNaN")}\n`);
    }
  });
});

const BUILDS = {
  Vite: `import { build } from "vite"; import snan from "snan/vite";
    await build({ plugins: [snan()], build: { outDir: "out", ssr: "dist/app.js" } });`,
  Rollup: `import { rollup } from "rollup"; import snan from "snan/rollup";
    await (await rollup({ input: "dist/app.js", external: ["snan"], plugins: [snan()] })).write({ dir: "out" });`,
  esbuild: `import { build } from "${join(root, "node_modules/esbuild/lib/main.js")}"; import snan from "snan/esbuild";
    await build({ entryPoints: ["dist/app.js"], outdir: "out", plugins: [snan()] });`,
  webpack: `import webpack from "webpack"; import snan from "snan/webpack";
    webpack({ mode: "production", entry: { app: "./dist/app.js" }, output: { path: process.cwd() + "/out" }, plugins: [snan()] },
      (_, stats) => { if (stats.hasErrors()) throw new Error(stats.toString()); });`,
};

test.each(Object.keys(BUILDS))("%s marks what tsc built, and fails where it has no map", (name) => {
  const { shell } = project({
    "package.json": manifest({ uses: ["src/**/*.ts"] }, { type: "module" }),
    "src/app.ts": 'console.log(Number("a") > 1); export {};',
    "build.js": BUILDS[name],
  });
  const tsc = "tsc src/app.ts --outDir dist --module esnext --types node --skipLibCheck --noCheck";
  expect(shell(`${tsc}; node build.js`)).toMatchObject(failed(/has marked no file/));
  expect(shell(`${tsc} --sourceMap; node build.js && node out/app.js`)).toMatchObject(
    failed(/UntaggedNaN: a NaN/),
  );
});

test.each(["vite", "vite5"])("%s builds a CommonJS project's components with no complaint", (vite) => {
  const { cwd, shell } = project({
    "package.json": manifest({ uses: ["src/**"], strict: true }),
    "vite.config.js": 'import snan from "snan/vite"; export default { plugins: [snan()] };',
    "index.html": '<script type="module" src="/src/main.jsx"></script>',
    "src/main.jsx":
      'import React from "react"; window.Row = ({ line }) => <td>{line.total > 1 ? line.name : "-"}</td>;',
  });
  const { status, stdout } = shell(`node ${join(TOOLS, vite, "bin/vite.js")} build`);
  expect(status, stdout).toBe(0);
  expect(stdout).not.toContain("PURE");
  const [, script] = readFileSync(join(cwd, "dist/index.html"), "utf8").match(/src="(.*?)"/);
  expect(readFileSync(join(cwd, "dist", script), "utf8")).toContain("snan:gt");
});

test("under --permission, a package.json that may not be read is named", () => {
  const cwd = scratchFolder(
    { "package.json": manifest({ uses: ["src/**"] }), "src/a.cjs": "console.log(NaN < 1);" },
    inject("bare"),
  );
  const runWith = (...paths) => {
    const readable = [join(inject("bare"), "node_modules"), ...paths].map(
      (path) => `--allow-fs-read=${path}`,
    );
    return run(engineBinary("node"), ["--permission", ...readable, "--import=snan/operators", "src/a.cjs"], {
      cwd,
    });
  };
  expect(runWith(join(cwd, "src"))).toMatchObject({
    stdout: "false\n",
    stderr: expect.stringContaining("package.json cannot be read"),
  });
  expect(runWith(cwd).stderr).toMatch(/^UntaggedNaN/m);
  expect(runWith(cwd).stderr).not.toContain("cannot be read");
});

test("a marker that comes through the project's own module still compiles", () => {
  const { cwd } = project({
    "numbers.js": 'export { checked } from "snan";',
    "main.js":
      'import { checked } from "./numbers.js"; checked.uses(); try { [NaN].join(); } catch (error) { console.log(error.name); }',
  });
  expect(output(process.execPath, ["--import", "snan/operators", "main.js"], { cwd })).toBe("UntaggedNaN\n");
  output(join(inject("installed"), "node_modules/.bin/snan"), ["compile", "main.js"], { cwd });
  expect(output(process.execPath, ["main.js"], { cwd })).toBe("UntaggedNaN\n");
});
