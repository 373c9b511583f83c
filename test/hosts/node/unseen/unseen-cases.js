// Tracing must not show: in stacks, in messages, in a crash, or in another realm. Each Node differs, so all run these.
import { expect, test } from "vitest";
import { run } from "../../../support/process.js";
import { projectFolder, traceRun } from "../../../support/trace.js";

const PROGRAMS = {
  "generated functions, their constructors, errors and imports": `class Sub extends Function {}
    const Async = (async () => {}).constructor, Generator = function* () {}.constructor;
    const made = [new Function("a", "b = a * 2", "return a * b // end"), Function.bind(null, "a")("return a - 1"),
      new Sub("a", "return a / 2"), Async("a", "return await a * 2"), new Generator("a", "yield a % 2")];
    for (const f of made) console.log(String(f), f.name, f.length, f.constructor.name, f instanceof Function, f(4));
    console.log(made[0].constructor === Function, Object.getPrototypeOf(Async) === Function, String(Function));
    console.log(eval("var v = 2 * 3; if (v) v + 1"), v, (0, eval)("1 + 1; var w = 4 - 1"), w);
    const show = (error) => console.log(error.stack.split("\\n", 3).join().replace(/\\S*[\\\\/]/g, ""));
    try { Function("a", "return a * "); } catch (error) { show(error); }
    try { 1 * new Function("a", "return a * 2 + a.b.c")(1); } catch (error) { show(error); }
    try { 1 * eval("v * 2 + v.b.c"); } catch (error) { show(error); }
    Function("name", "return import('./' + name)")(require("path").basename(__filename)).then(() => console.log("found"));`,

  "columns in stacks, whoever formats them": `const top = (x) => x * 2 + new Error().stack.match(/:\\d+:\\d+/)[0];
    console.log(top(1), 2 * top.length, top(2));
    const before = Error.prepareStackTrace;
    Error.prepareStackTrace = (_, sites) => sites[0].getColumnNumber() + " " + String(sites[0]).split(":").pop();
    console.log(top.length - 1, new Error().stack);
    Error.prepareStackTrace = before;
    console.log(top(3));`,

  "the text of a failed assert.ok": `const assert = require("node:assert"), { ok } = assert, x = 3;
    const show = (check) => { try { check(); } catch (error) { console.log(error.message, error instanceof Error); } };
    show(() => assert.ok(x * 2 < 1)); show(() => ok(\`\${x}\` === "")); show(() => assert(x - 3, "own " + x));
    show(() => assert.equal(x - 3, true));
    show(() => assert(
      x / 2 > 9,
    ));`,

  "contexts, their objects and what scripts give": `const vm = require("node:vm");
    const sandbox = { a: 2 }, script = new vm.Script("var b = a * 2; function f(x = a + 1) { return x / 2 } f() + b");
    console.log(script.runInNewContext(sandbox), script.runInContext(sandbox), Reflect.ownKeys(sandbox), String(sandbox.f));
    console.log(vm.runInNewContext("Object.keys(globalThis).length * 1 + a", Object.freeze({ a: 1 })));
    const made = vm.compileFunction("return x * 2", ["x"], { parsingContext: vm.createContext() });
    console.log(made(4), String(made), script instanceof vm.Script, script.constructor === vm.Script);
    console.log(vm.runInThisContext("1 * 1 + new Error().stack.match(/at .*/)[0]", { filename: "f.js", lineOffset: 3, columnOffset: 7 }).split(":").slice(-2));
    try { vm.runInThisContext("let x = ;"); } catch (error) { console.log(error.name); }`,
};

export function unseenCases(node) {
  const both = (name, source) => {
    const cwd = projectFolder({ [name]: source });
    return [run(node, [name], { cwd }), traceRun([name], { node, cwd })];
  };

  test.each(Object.entries(PROGRAMS))("tracing does not show in %s", (_name, source) => {
    const [plain, traced] = both("a.cjs", source);
    expect([plain.status, traced.status, traced.stdout]).toEqual([0, 0, plain.stdout]);
  });

  test.each(["a.cjs", "a.mjs"])("a crash in %s shows its line as it was written", (name) => {
    const source = "const o = {}, n = 2 * o.toString.length; o.list[n + 1].x;";
    const [plain, traced] = both(name, source);
    const arrow = plain.stderr.match(/^const o.*\n *\^\n/m)[0];
    expect(traced.stderr).toContain(arrow);
    expect(traced.stderr).not.toMatch(/\$n|~\*\//);
  });

  test.each([
    "(1).toFixed(200);",
    "const a = {}; a.a = a; JSON.stringify(a);",
    "new Date('x').toISOString();",
  ])("a crash in a wrapped built-in shows the program's line: %s", (source) => {
    const [plain, traced] = both("a.cjs", source);
    const header = ({ stderr }) =>
      stderr
        .split(/^\w+Error/m)[0]
        .replace(/\S*[\\/]/g, "")
        .trim();
    expect(header(plain)).toContain(source);
    expect(header(traced)).toBe(header(plain));
  });

  test("a realm's own Math, JSON and numbers are followed", () => {
    const code = "const a = Math.acos(2), b = Number('x');\nJSON.stringify([a]); b.toFixed(1)";
    const [, { origins }] = both(
      "a.cjs",
      `require("vm").runInNewContext(${JSON.stringify(code)}, {}, "formula.js")`,
    );
    expect(origins).toMatchObject([
      { file: "formula.js", operation: "Math.acos", escaped: true },
      { file: "formula.js", operation: "Number", escaped: true },
    ]);
  });

  test("code that cannot be traced is owned up to", () => {
    const source =
      '["0 / 0"].map(eval);\neval.apply(null, ["1 * 2"]);\nFunction("return this");\nwith ({}) 0 / 0;';
    const [, { stderr }] = both("a.cjs", source);
    expect(stderr).toContain(
      "the code made at a.cjs:1, the code made at a.cjs:2 ran untraced: eval was handed on",
    );
    expect(stderr).toMatch(/a\.cjs ran untraced: in part, since the body of a `with`/);
  });

  test("where a map names a file that is not on disk, the place that ran is given too", () => {
    const map = btoa(JSON.stringify({ version: 3, sources: ["gone.ts"], names: [], mappings: "AAIA" }));
    const [, { stderr }] = both(
      "a.cjs",
      `console.log(0 / 0);\n//# source${"MappingURL"}=data:application/json;base64,${map}`,
    );
    expect(stderr).toMatch(/at gone\.ts:5:1\n.*code that ran is at a\.cjs:1:15/s);
  });
}
