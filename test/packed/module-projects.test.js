// A module in each of the usual toolchains gives a rich exception, survives many, and then computes correctly.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { expect, inject, onTestFinished, test, vi } from "vitest";
import { withPage } from "../engines/browsers.js";
import { root } from "../support/bundle.js";
import { output, run, scratchFolder, writeFiles } from "../support/process.js";
import { FOR_EMCC } from "./toolchains.js";

const installed = inject("installed");
const bin = (name) => join(installed, "node_modules/.bin", name);

const ERRORS = `import { defineException } from "snan";
import { link } from "snan/wasm";
export const Negative = defineException("Negative", ({ x }) => x + " is negative");
export default link({ 1: { kind: Negative, fields: ["x"] } });`;

const EXERCISE = `let error;
for (let i = 1; i <= 20000; i++) try { solve(-i); } catch (thrown) { error = thrown; }
console.log(error instanceof Negative, error.message, /wasm/.test(error.origin.split("\\n")[0]), solve(9));`;
const PRINTED = "true -20000 is negative true 3\n";

function asinitProject(settings) {
  const cwd = scratchFolder({ "package.json": JSON.stringify({ snan: settings }) }, installed);
  output(bin("asinit"), [".", "--yes"], { cwd });
  writeFiles(cwd, {
    "errors.js": ERRORS,
    "assembly/index.ts": `import { checked, defer, unwrap } from "snan/assembly";
      function root(x: f64): f64 {
        return x < 0 ? defer(1, x) : checked.sqrt(x);
      }
      export function first(values: Float64Array): f64 { return unwrap(root(values.slice()[0])); }`,
    "main.js": `import { first } from "./build/release.js";
      import { Negative } from "./errors.js";
      const solve = (x) => first(Float64Array.of(x));
      ${EXERCISE}`,
    "index.html": '<script type="module" src="main.js"></script>',
  });
  const built = run(bin("asc"), ["assembly/index.ts", "--target", "release", "--transform", "snan/asc"], {
    cwd,
  });
  expect(built.status, built.stderr).toBe(0);
  return { cwd, built };
}

test("a project made by asinit, in Node and under snan run", () => {
  const { cwd, built } = asinitProject({ link: "../errors.js" });
  expect([built.stderr, output(process.execPath, ["main.js"], { cwd })]).toEqual(["", PRINTED]);
  writeFiles(cwd, { "crash.js": 'import { first } from "./build/release.js"; first(Float64Array.of(-1));' });
  expect(run(bin("snan"), ["run", "crash.js"], { cwd }).stderr).toMatch(
    /Negative: -1 is negative at assembly\/index\.ts:3:/,
  );
});

test("the same in Vite's dev server and its build", async () => {
  const { cwd } = asinitProject({ link: "../errors.js" });
  const vite = join(root, "node_modules/.bin/vite");
  output(vite, ["build"], { cwd });
  for (const command of ["dev", "preview"]) {
    const server = spawn(vite, [command, "--host", "127.0.0.1"], {
      cwd,
      env: { ...process.env, NO_COLOR: "1" },
    });
    onTestFinished(() => server.kill());
    let log = "";
    server.stdout.on("data", (text) => {
      log += text;
    });
    const url = await vi.waitFor(() => log.match(/http:\S+/)[0], { timeout: 30_000 });
    await withPage("Chromium", async (page) => {
      const lines = [];
      page.on("console", (message) => lines.push(`${message.text()}\n`));
      await page.goto(url);
      await vi.waitFor(() => expect(lines).toContain(PRINTED), { timeout: 30_000 });
    });
    server.kill();
    await once(server, "exit");
  }
});

test.each([[[]], [["--bindings", "raw"]]])("the setting leaves a build with %j as it is", (flags) => {
  const { cwd } = asinitProject({ link: "../errors.js" });
  output(bin("asc"), ["assembly/index.ts", "--transform", "snan/asc", "-o", "raw.wasm", ...flags], {
    cwd: writeFiles(cwd, { "asconfig.json": "{}" }),
  });
  const raw = `import { readFileSync } from "node:fs"; import snan, { Negative } from "./errors.js";
    const module = new WebAssembly.Module(readFileSync("raw.wasm"));
    console.log([...new Set(WebAssembly.Module.imports(module).map((one) => one.module))].sort().join());
    ${flags.length ? `const { first } = await (await import("./raw.js")).instantiate(module, { snan }); const solve = (x) => first(Float64Array.of(x)); ${EXERCISE}` : ""}`;
  expect(output(process.execPath, ["main.js"], { cwd: writeFiles(cwd, { "main.js": raw }) })).toBe(
    `env,snan\n${flags.length ? PRINTED : ""}`,
  );
});

test("without the setting, the build and the first failure both say what to add", () => {
  const { cwd, built } = asinitProject(undefined);
  writeFiles(cwd, { "crash.js": 'import { first } from "./build/release.js"; first(Float64Array.of(-1));' });
  for (const { stderr } of [built, run(process.execPath, ["crash.js"], { cwd })])
    expect(stderr).toContain('Add "snan": { "link": "../errors.js" } to package.json');
});

const SOLVER = `#include <emscripten.h>
#include <snan.h>
EMSCRIPTEN_KEEPALIVE double solve(double x) {
  volatile double steps[4000];
  steps[0] = x < 0 ? snan_defer(1, x, 0) : x;
  for (int i = 1; i < 40; i++) steps[i] = (steps[i - 1] + x / steps[i - 1]) / 2;
  return snan_unwrap(steps[39]);
}
EMSCRIPTEN_KEEPALIVE double labelled(const char *label, double x) { return solve(x) + (label[0] == 0); }`;

test.each(["-O1", "-O3"])("a solver built by emcc at %s", (level) => {
  const cwd = scratchFolder(
    {
      "solver.c": SOLVER,
      "errors.js": ERRORS,
      "main.js": `import { readFileSync } from "node:fs";
        import createModule from "./solver.cjs";
        import snan, { Negative } from "./errors.js";
        const wasmBinary = readFileSync("solver.wasm");
        const module = await createModule({ wasmBinary, snan: process.argv[2] ? undefined : snan });
        const held = module.stackAlloc(8) / 8;
        module.HEAPF64[held] = 42;
        const top = module.stackSave();
        const labelled = module.cwrap("labelled", "number", ["string", "number"]);
        for (const solve of [module._solve, (x) => labelled("a".repeat(300), x)]) { ${EXERCISE} }
        console.log(module.HEAPF64[held], module.stackSave() === top);`,
    },
    installed,
  );
  const c = join(installed, "node_modules/snan/c");
  const settings = [
    "-sMODULARIZE",
    "-sWASM_BIGINT",
    "-sEXPORTED_RUNTIME_METHODS=cwrap,stackAlloc,stackSave,HEAPF64",
  ];
  output(
    process.env.EMCC ?? "emcc",
    [level, "solver.c", `-I${c}`, "--js-library", join(c, "emscripten.js"), ...settings, "-o", "solver.js"],
    { cwd, env: { ...process.env, ...FOR_EMCC } },
  );
  output("mv", ["solver.js", "solver.cjs"], { cwd });
  expect(output(process.execPath, ["main.js"], { cwd })).toBe(`${PRINTED}${PRINTED}42 true\n`);
  expect(run(process.execPath, ["main.js", "unlinked"], { cwd }).stderr).toContain(
    "TypeError: this module needs its kinds",
  );
});

test("an Emscripten thread defers an exact exception, and a raise there says why it cannot be caught", async () => {
  const source = `#include <emscripten.h>
    #include <pthread.h>
    #include <snan.h>
    static double wide;
    static float narrow;
    static void *work(void *given) {
      double x = *(double *)given;
      wide = snan_defer(1, snan_div(1, x), 0), narrow = snan_defer32(1, x, 0);
      return 0;
    }
    EMSCRIPTEN_KEEPALIVE double solve(double x) {
      pthread_t thread;
      pthread_create(&thread, 0, work, &x), pthread_join(thread, 0);
      return x < -2 ? snan_unwrap32(narrow) : snan_unwrap(wide * 2);
    }`;
  const main = `import { readFileSync } from "node:fs"; import createModule from "./build/solver.js"; import snan from "./errors.js";
    const module = await createModule({ wasmBinary: readFileSync("build/solver.wasm"), snan });
    for (const x of process.argv.slice(2)) try { module._solve(+x); } catch (error) { console.log(error.name, error.message, !error.origin); }
    process.exit();`;
  const cwd = scratchFolder(
    { "solver.c": source, "errors.js": ERRORS, "main.js": main, "build/package.json": "{}" },
    installed,
  );
  const c = join(installed, "node_modules/snan/c");
  const settings = [
    "-pthread",
    "-sPTHREAD_POOL_SIZE=2",
    "-sMODULARIZE",
    "-sEXPORT_NAME=createModule",
    "-sWASM_BIGINT",
  ];
  output(
    process.env.EMCC ?? "emcc",
    [
      "-O2",
      "solver.c",
      `-I${c}`,
      "--js-library",
      join(c, "emscripten.js"),
      ...settings,
      "-o",
      "build/solver.js",
    ],
    { cwd, env: { ...process.env, ...FOR_EMCC } },
  );
  expect(output(process.execPath, ["main.js", "-2", "-3"], { cwd })).toBe(
    "Negative -0.5 is negative true\nNegative -3 is negative true\n",
  );
  // The main thread waits for ever for one that has died.
  const stuck = spawn(process.execPath, ["main.js", "0"], { cwd });
  onTestFinished(() => stuck.kill("SIGKILL"));
  let stderr = "";
  stuck.stderr.on("data", (text) => (stderr += text));
  await expect.poll(() => stderr).toContain("raised in an Emscripten thread");
});
