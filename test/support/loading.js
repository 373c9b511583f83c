import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "./bundle.js";
import { run } from "./process.js";
import { projectFolder } from "./trace.js";
import { assemble } from "./wat.js";

export const REGISTER = join(root, "dist/esm/hosts/node/register.js");
const OPERATORS = join(root, "dist/esm/hosts/node/operators.js");

const DIVIDE = "\nconst ratio = (a, b) => a / b;\nconsole.log(ratio(0, 0));\n";
const ASYNC_LOADER = `import { readFileSync } from "node:fs";
export const load = (url, context, next) => url.endsWith(".calc")
  ? { shortCircuit: true, format: url.endsWith("cjs.calc") ? "commonjs" : "module",
      source: readFileSync(new URL(url), "utf8").replaceAll("over", "/") }
  : next(url, context);`;
const REGISTERS = 'import { register } from "node:module"; register("./loader.mjs", import.meta.url);';
const CALC = { "loader.mjs": ASYNC_LOADER, "a.calc": DIVIDE.replace("/", "over") };
const MARKED = `import { checked } from "snan";
function f(a) { checked.operators(); const b = a * a + a; throw new Error(String(b)); }
try { f(1); } catch (error) { console.log(error.stack.match(/marked.mjs:\\d+:\\d+/)[0]); }`;

/** Runs a program untraced and traced, demands the same output, and gives the report. */
export function reportOf(node, cwd, args, preload = ["--require", join(root, "test/support/preload.cjs")]) {
  const plain = run(node, args, { cwd });
  const traced = run(node, [...preload, ...args], { cwd });
  expect(plain.status, plain.stderr).toBe(0);
  expect([traced.status, traced.stdout], traced.stderr).toEqual([0, plain.stdout]);
  return traced.stderr;
}

/** The ways of loading code that must work alike on every Node. */
export function testLoading(node) {
  const ask = (expression) => JSON.parse(run(node, ["-p", `JSON.stringify(${expression})`]).stdout);
  const [major, hasSyncHooks, stripsTypes] = ask(
    '[parseInt(process.versions.node), "registerHooks" in require("module"), Boolean(process.features.typescript)]',
  );
  const report = (files, ...args) =>
    reportOf(node, projectFolder({ "node_modules/.keep": "", ...files }), args);

  test("imported CommonJS keeps its names, re-exports and require", () => {
    const files = {
      "a.cjs": `module.exports = { tau: Math.PI * 2 };${DIVIDE}console.log(typeof require.cache, typeof require.extensions);`,
      "b.cjs": 'module.exports = require("./a.cjs");',
      "main.mjs":
        'import * as a from "./a.cjs"; import { tau } from "./b.cjs"; console.log(Object.keys(a), tau);',
    };
    expect(report(files, "main.mjs")).toContain("a.cjs:2:27");
  });

  test("built-in modules, JSON and a package's conditions load as they do untraced", () => {
    const names = '["fs", "node:fs", "node:test", "node:test/reporters", "both", "./data.json"]';
    const files = {
      "data.json": '{ "a": 1 }',
      "node_modules/both/package.json": '{ "exports": { "import": "./m.mjs", "require": "./c.cjs" } }',
      "node_modules/both/m.mjs": "export const imported = 1;",
      "node_modules/both/c.cjs": "exports.required = 1;",
      "a.cjs": `for (const name of ${names}) console.log(Object.keys(require(name))[0], require.resolve(name));`,
      "main.mjs": `import "./a.cjs";
        for (const name of ${names}) console.log(await import(name).then((all) => Object.keys(all)[0], (error) => error.code));`,
    };
    for (const main of ["a.cjs", "main.mjs"]) expect(report(files, main)).toContain("no NaN was born");
  });

  const FRESH = `delete require.cache[__filename]; exports.kind = typeof require.extensions;${DIVIDE}`;
  const PASSES = "(url, context, next) => next(url, context)";
  const SET_UPS = {
    "no other hook": "",
    "an asynchronous hook": `Module.register("data:text/javascript,export const load = ${PASSES}");`,
    "an asynchronous resolver": `Module.register("data:text/javascript,export const resolve = ${PASSES}");`,
    "a synchronous resolver": `Module.registerHooks?.({ resolve: ${PASSES} });`,
    "a hook that has gone": `Module.registerHooks?.({ load: ${PASSES} }).deregister();`,
  };
  test.each(Object.keys(SET_UPS))("imported CommonJS has the real require, with %s", (name) => {
    const cwd = projectFolder({
      "a.cjs": `require("./b.cjs"); require("./data.json"); exports.b = module.children.length;${FRESH}`,
      "b.cjs": FRESH,
      "data.json": "1",
      "empty.cjs": "",
      "main.mjs": `import Module from "node:module"; ${SET_UPS[name]}
        const a = await import("./a.cjs"); console.log(Object.keys(a), a.default, await import("./empty.cjs"));`,
    });
    const text = reportOf(node, cwd, ["main.mjs"]);
    expect([text.includes("a.cjs:2:27"), text.includes("b.cjs:2:27")], text).toEqual([true, true]);
    reportOf(node, cwd, ["main.mjs"], ["--import", OPERATORS]);
    reportOf(node, cwd, ["a.cjs"], ["--import", OPERATORS]);
  });

  test.each([
    ["register", ["main.mjs"], `${REGISTERS} await import("./a.calc");`],
    ["--import", ["--import", "./first.mjs", "main.mjs"], 'import "./a.calc";'],
    ["--loader", ["--loader", "./loader.mjs", "main.mjs"], 'import "./a.calc";'],
  ])("what a loader makes is traced, by %s", (_name, args, main) => {
    const text = report({ ...CALC, "first.mjs": REGISTERS, "main.mjs": main }, ...args);
    expect(text).toContain("a.calc:2:27");
    expect(text).not.toContain("untraced");
  });

  test("CommonJS that a loader supplies keeps its names, and what it requires is traced", () => {
    const files = {
      ...CALC,
      "cjs.calc": 'const one = 1; require("./b.cjs");\nmodule.exports = { one, /* 2 */ half: one over 2 };',
      "b.cjs": DIVIDE,
      "main.mjs": `${REGISTERS} console.log((await import("./cjs.calc")).half);`,
    };
    expect(report(files, "main.mjs")).toContain("b.cjs:2:27");
  });

  test.runIf(hasSyncHooks)("what a later registerHooks makes is traced", () => {
    const main = `import { registerHooks } from "node:module"; import { load } from "./loader.mjs";
      registerHooks({ load }); await import("./a.calc");`;
    expect(report({ ...CALC, "main.mjs": main }, "main.mjs")).toContain("a.calc:2:27");
  });

  test("the imports of a required ES module are traced", () => {
    const files = { "main.cjs": 'require("./a.mjs");', "a.mjs": 'import "./b.mjs";', "b.mjs": DIVIDE };
    expect(report(files, "main.cjs")).toContain("b.mjs:2:27");
  });

  test("a data: URL is traced, and -e is noted", () => {
    const text = report({}, "-e", `import("data:text/javascript,let a=0;console.log(a/a)")`);
    expect(text).toContain("console.log(a/a):1:22");
    expect(text).toMatch(/\[eval\].*not in a file|not in a file.*\[eval\]/s);
  });

  test("an imported .wasm file is traced, cold and warm", () => {
    const cwd = projectFolder({
      "node_modules/.keep": "",
      "a.wasm": assemble('(module (func (export "root") (param f64) (result f64) (f64.sqrt (local.get 0))))'),
      "main.mjs": 'import { root } from "./a.wasm"; console.log(root(-1));',
    });
    const args = [...(major < 25 ? ["--experimental-wasm-modules"] : []), "main.mjs"];
    for (const _ of ["cold", "warm"])
      expect(reportOf(node, cwd, args)).toMatch(/f64\.sqrt.*a\.wasm|a\.wasm.*f64\.sqrt/s);
  });

  test("a WebAssembly module from another realm runs, and is traced", () => {
    const main = `const bytes = Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0);
      const { port1, port2 } = new MessageChannel();
      port1.postMessage(require("vm").runInNewContext("new WebAssembly.Module(bytes)", { bytes }));
      new WebAssembly.Instance(require("worker_threads").receiveMessageOnPort(port2).message);
      for (const source of ["new WebAssembly.Module(bytes)", "Uint8Array.from(bytes).buffer"])
        WebAssembly.instantiate(require("vm").runInNewContext(source, { bytes })).then((made) => made.exports);`;
    expect(report({ "main.cjs": main }, "main.cjs")).not.toContain("untraced");
  });

  test.runIf(major === 22 && hasSyncHooks).each(["mts", "cts"])(
    "a .%s file with an enum is traced",
    (extension) => {
      const files = { [`main.${extension}`]: `enum Unit { Metre, Foot }${DIVIDE}` };
      expect(report(files, "--experimental-transform-types", `main.${extension}`)).toContain(
        `main.${extension}:2:27`,
      );
    },
  );

  test.runIf(stripsTypes).each(["mts", "cts"])("a .%s file with types is traced", (extension) => {
    const files = { [`a.${extension}`]: `type A = 1;${DIVIDE}`, "main.mjs": `import "./a.${extension}";` };
    expect(report(files, "main.mjs")).toContain(`a.${extension}:2:27`);
  });

  test.each([[[REGISTER]], [[REGISTER, OPERATORS]], [[OPERATORS, REGISTER]]])(
    "markers keep their columns beside tracing, %#",
    (preloads) => {
      const cwd = projectFolder({ "marked.mjs": MARKED, "main.mjs": `import "./marked.mjs";${DIVIDE}` });
      const alone = run(node, ["--import", OPERATORS, "main.mjs"], { cwd });
      const traced = run(node, [...preloads.flatMap((path) => ["--import", path]), "main.mjs"], { cwd });
      expect(alone.stdout).toMatch(/^marked.mjs:2:/);
      expect(traced.stdout).toBe(alone.stdout);
      expect(traced.stderr).toContain("main.mjs:2:27");
    },
  );

  test.each(["cjs", "mjs"])(
    "a tool's own packages are left out, and the program's are not (%s)",
    (extension) => {
      const load = (name) => (extension === "cjs" ? `require("${name}");` : `await import("${name}");`);
      const inPackage = (name, code) => ({
        [`node_modules/${name}/package.json`]: `{ "main": "index.${extension}" }`,
        [`node_modules/${name}/index.${extension}`]: code,
      });
      const files = {
        ...inPackage("mocha", `${load("private")}${load("both")} let zero = 0; zero /= zero;`),
        ...inPackage("private", "let zero = 0; zero /= zero;"),
        ...inPackage("both", "let one = 1; one /= one;"),
        ...inPackage("mine", DIVIDE),
        [`main.${extension}`]: ["mocha", "both", "mine"].map(load).join(""),
      };
      const text = report(files, `main.${extension}`);
      expect(text).toContain(`mine/index.${extension}:2:27`);
      expect(text).toContain("node_modules/both");
      expect(text).not.toMatch(/mocha|private/);
    },
  );
}
