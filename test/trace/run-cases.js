// What `snan run` and `snan/register` must do. Node 20 and newer ones hook modules differently, so both run these.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { compileAssembly } from "../support/compile.js";
import { run } from "../support/process.js";
import { CLI, projectFolder, traceRun } from "../support/trace.js";

const brief = ({ origins }) =>
  origins.map(({ file, line, count, escaped }) => `${file.split("/").at(-1)}:${line} x${count} ${escaped}`);

export function runCases(node) {
  const traceFiles = (files, args = [Object.keys(files)[0]], options = {}) =>
    traceRun(args, { node, cwd: projectFolder(files), ...options });

  test.each([
    ["geolib.cjs", "dist/geolib.js", 395, "Math.acos", ["1.0000000000000002"]],
    ["matter.cjs", "build/matter.js", 2605, "/", ["Infinity", "Infinity"]],
    ["gl-matrix.js", "cjs/quat.js", 136, "Math.acos", [expect.stringMatching(/^1\.0+[1-9]/)]],
    ["three.js", "build/three.core.js", 5352, "Math.min", ["0", "undefined"]],
  ])("finds the real bug in %s", (script, file, line, operation, operands) => {
    const { origins, stderr } = traceRun([`test/trace/bugs/${script}`], { node });
    expect(origins[0]).toMatchObject({
      file: expect.stringContaining(file),
      line,
      operation,
      operands,
      escaped: true,
    });
    expect(stderr).toMatch(new RegExp(`escape\\.\\n\\nNaN from .*${file}:${line}:\\d+\\n[^]*> +${line} \\|`));
  });

  test("passes arguments, input, output and the exit code through", () => {
    const script =
      "process.stdin.pipe(process.stdout); console.log(process.argv.slice(2), require.main === module); process.exitCode = 7";
    expect(
      traceFiles({ "a.cjs": script }, ["a.cjs", "--json", "two words"], { input: "typed" }),
    ).toMatchObject({
      status: 7,
      stdout: "[ '--json', 'two words' ] true\ntyped",
      stderr: "snan: no NaN was born in traced code.\n",
      origins: [],
    });
  });

  test.each(["a.cjs", "a.mjs"])("callbacks in %s run in their usual order", (name) => {
    const cwd = projectFolder({
      [name]: 'Promise.resolve("promise").then(console.log); process.nextTick(console.log, "tick");',
    });
    expect(traceRun([name], { node, cwd }).stdout).toBe(run(node, [name], { cwd }).stdout);
  });

  test("a tag is followed through every form of operand, and found in what is printed", () => {
    const script = `const born = () => Math.sqrt(-1);
      const pass = (x) => Math.max(1.5, ...Float64Array.of(2.5, Math.hypot(-Math.round(x) * 2, 1.5)));
      console.log({ value: pass(born()) });
      console.log(Float64Array.of(1.5, 0 / 0));`;
    expect(brief(traceFiles({ "a.js": script }))).toEqual(["a.js:1 x1 true", "a.js:4 x1 true"]);
  });

  test("callbacks in a worker with flags of its own run in their usual order", () => {
    const result = traceFiles({
      "a.cjs": 'new (require("worker_threads").Worker)("./b.cjs", { execArgv: [] });',
      "b.cjs": 'Promise.resolve(0 / 0).then(console.log); process.nextTick(console.log, "tick");',
    });
    expect([result.stdout, brief(result)]).toEqual(["tick\nNaN\n", ["b.cjs:1 x1 true"]]);
  });

  test("a forked child and a worker made from text join the report", () => {
    const result = traceFiles({
      "a.cjs": `require("child_process").fork("b.cjs"); new (require("worker_threads").Worker)('require("./b.cjs")', { eval: true });`,
      "b.cjs": "String(0 / 0)",
    });
    expect([brief(result), result.stderr.match(/snan:/g).length]).toEqual([["b.cjs:1 x2 true"], 2]);
    expect(result.stderr).toContain("snan: [worker eval] ran untraced");
  });

  test("traces modules of both kinds, cycles and node_modules, and obeys --exclude", () => {
    const files = {
      "a.mjs":
        'import "./b.mjs"; import c from "./c.cjs";\nexport function early() { return 0 / 0 }\nconsole.log(c)',
      "b.mjs": 'import { early } from "./a.mjs"; early();',
      "c.cjs": '#!/usr/bin/env node\nmodule.exports = require("dep"); return',
      "node_modules/dep/index.js": "module.exports = Math.sqrt(-1)",
    };
    expect(brief(traceFiles(files))).toEqual(["index.js:1 x1 true", "a.mjs:2 x1 false"]);
    for (const glob of ["node_modules", "node_modules/dep/**", "**/dep/*.js"]) {
      expect(brief(traceFiles(files, ["--exclude", glob, "a.mjs"]))).toEqual(["a.mjs:2 x1 false"]);
    }
  });

  test("traces the imports of a required ES module", () => {
    const files = {
      "a.cjs": 'console.log(require("./b.mjs").x)',
      "b.mjs": 'export { x } from "./c.mjs"',
      "c.mjs": "export const x = 0 / 0",
    };
    const result = traceFiles(files);
    expect(brief(result)).toEqual(["c.mjs:1 x1 true"]);
    expect(result.stderr).not.toContain("untraced");
  });

  test("adds up workers, also terminated ones with their own flags, and follows a value home", () => {
    const result = traceFiles({
      "a.mjs": `import { Worker } from "node:worker_threads";
        for (const options of [{}, { execArgv: [], env: {} }]) {
          const worker = new Worker(new URL("b.mjs", import.meta.url), options);
          worker.on("message", (values) => { console.log(values); worker.terminate(); });
        }`,
      "b.mjs": `import { parentPort } from "node:worker_threads";
        parentPort.postMessage(new Float64Array(3).map((x) => x / x)); for (;;);`,
    });
    expect(brief(result)).toEqual(["b.mjs:2 x6 true"]);
    expect(result.stderr).toContain("this shows the site's first");
  });

  test("reports after a crash, and --throw stops at the first birth", () => {
    const files = { "a.js": 'const x = 0 / 0;\nconsole.log("went on"); throw new Error("got " + x)' };
    expect(traceFiles(files)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/Error: got NaN.*NaN from 0 \/ 0/s),
    });
    expect(traceFiles(files).stderr).not.toContain("$n");
    expect(traceFiles(files, ["--throw", "a.js"])).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/TracedNaN: 0 \/ 0 at .*a\.js:1:13/),
    });
  });

  test.each([
    ["a busy loop", "for (;;);", [null, "SIGINT"]],
    ["a handler", 'process.on("SIGINT", () => process.exit(3)); setInterval(() => {}, 1000);', [3, null]],
  ])("a signal reaches %s, and the report still comes", async (_name, rest, ending) => {
    const [handler, loop] = rest.startsWith("for") ? ["", rest] : [rest, ""];
    const cwd = projectFolder({ "a.cjs": `${handler} require("fs").writeSync(1, String(0 / 0)); ${loop}` });
    const child = spawn(node, [CLI, "run", "a.cjs"], { cwd });
    await once(child.stdout, "data");
    child.kill("SIGINT");
    const [stderr, exit] = await Promise.all([child.stderr.toArray(), once(child, "exit")]);
    expect([exit, stderr.join("")]).toEqual([ending, expect.stringContaining("NaN from 0 / 0")]);
  });

  test.each([
    ["linked", []],
    ["inline", ["--enable-source-maps"]],
  ])("follows %s source maps to TypeScript", (sourcemap, flags) => {
    const cwd = projectFolder({
      "lib.ts":
        "type Pair = [number, number];\n\n\nexport function slope([rise, run]: Pair): number {\n  return rise / run;\n}",
      "main.ts":
        'import { slope } from "./lib";\ninterface Unused {}\n\nconst n: number = 1 * 1 * 1 * 1;\nconsole.log(slope([n - n, 0]));',
    });
    buildSync({
      entryPoints: [join(cwd, "main.ts")],
      bundle: true,
      minifyWhitespace: true,
      sourcemap,
      outfile: join(cwd, "out/main.js"),
    });
    const { stderr } = run(node, [...flags, CLI, "run", "out/main.js"], { cwd });
    expect(stderr).toMatch(
      /at lib\.ts:5:\d+\n.*> 5 \| {3}return rise \/ run;.*at slope \(lib\.ts:5\).*main\.ts:5/s,
    );
  });

  test("traces a NaN into rapier's WebAssembly", () => {
    const { origins } = traceRun(["test/trace/bugs/rapier.js"], { node });
    expect(origins[0]).toMatchObject({
      file: expect.stringContaining("rapier.mjs (wasm"),
      operation: "f32.sub",
      operands: ["Infinity", "Infinity"],
      escaped: true,
    });
  });

  test("traces each way to compile WebAssembly, with the file's source map, unless --no-wasm", async () => {
    const source = "\nexport function root(x: f64): f64 { return Math.abs(x) - Math.abs(x); }";
    const { bytes, sourceMap } = await compileAssembly(source, ["-O3", "--runtime", "stub", "--sourceMap"]);
    const files = {
      "a.mjs": `import { readFile } from "node:fs/promises";
        const bytes = await readFile(new URL("out/user.wasm", import.meta.url));
        const response = () => new Response(bytes, { headers: { "content-type": "application/wasm" } });
        const instances = [
          new WebAssembly.Instance(new WebAssembly.Module(bytes)),
          await WebAssembly.instantiate(await WebAssembly.compile(bytes)),
          (await WebAssembly.instantiate(bytes)).instance,
          (await WebAssembly.instantiateStreaming(response())).instance,
          new WebAssembly.Instance(await WebAssembly.compileStreaming(response())),
        ];
        for (const instance of instances) console.log(instance instanceof WebAssembly.Instance, instance.exports.root(Infinity));
        console.log(WebAssembly.Module.imports(new WebAssembly.Module(bytes)), await WebAssembly.compile(bytes.subarray(1)).catch((error) => error.name));`,
      "out/user.wasm": bytes,
      "out/user.wasm.map": sourceMap,
    };
    const [traced, untraced] = [traceFiles(files), traceFiles(files, ["--no-wasm", "a.mjs"])];
    expect([brief(traced), brief(untraced), traced.stdout]).toEqual([
      ["user.ts:2 x5 true"],
      [],
      untraced.stdout,
    ]);
    expect(traced.stderr).toMatch(
      /f64\.sub\(Infinity, Infinity\) at .*user\.ts:2:\d+ in root at offset 0x\w+\n.*> 2 \| export function root/s,
    );
  });

  test("a file that cannot be parsed is named once, and gets the engine's own error", () => {
    const { stderr, status } = traceFiles({ "a.mjs": 'import "./b.cjs"', "b.cjs": "let x = ;" });
    expect([status, stderr.match(/ran untraced/g).length, /SyntaxError/.test(stderr)]).toEqual([1, 1, true]);
  });

  test("--import snan/register reports last, and inspect gives the birth", () => {
    const cwd = projectFolder({
      "a.js": `import { inspect } from "snan"; import { origins } from "snan/trace";
        const x = Number("\\u001b[31m"); // \u001b[31m
        console.log(inspect(x).details.line, origins().origins.length);
        process.on("exit", () => console.log(x));`,
    });
    const { stdout, stderr } = run(node, ["--import", "snan/register", "a.js"], { cwd });
    expect([stdout, stderr.includes("escaped: printed"), stderr.includes("\u001b")]).toEqual([
      "2 1\nNaN\n",
      true,
      false,
    ]);
  });
}
