// The `WebAssembly` API behaves as it does untraced, and a module is traced wherever it is instantiated.
import { expect, test } from "vitest";
import { output } from "../../../support/process.js";
import { projectFolder, traceRun } from "../../../support/trace.js";
import { assemble } from "../../../support/wat.js";

const ROOT =
  '(func $root (export "root") (export "again") (param f64) (result f64) (f64.sqrt (local.get 0)))';
const LOAD = 'const bytes = require("fs").readFileSync("a.wasm");';

function traceModule(wat, files, ...options) {
  const cwd = projectFolder({ "a.wasm": assemble(`(module ${wat})`), ...files });
  const result = traceRun([...options, "a.cjs"], { cwd });
  expect([result.status, result.stdout], result.stderr).toEqual([
    0,
    output(process.execPath, ["a.cjs"], { cwd }),
  ]);
  return result;
}

test("one function is one object, wherever it goes", () => {
  const wat = `(import "env" "see" (func $see (param funcref) (result funcref))) ${ROOT}
    (table (export "table") 2 funcref) (elem (i32.const 0) $root) (global (export "global") (mut funcref) (ref.func $root))
    (func (export "echo") (param funcref) (result funcref) (call $see (local.get 0)))`;
  const { stdout } = traceModule(wat, {
    "a.cjs": `${LOAD} let seen;
      const { exports: e } = new WebAssembly.Instance(new WebAssembly.Module(bytes), { env: { see: (f) => (seen = f) } });
      const [mine, any] = ["anyfunc", "externref"].map((value) => new WebAssembly.Global({ value, mutable: true }, e.root));
      e.global.value = e.root; e.table.set(1, e.root); e.table.grow(1, e.root);
      const found = [e.again, e.table.get(0), e.table.get(1), e.table.get(2), e.global.value, mine.value, mine.valueOf(), any.value, e.echo(e.root), seen];
      console.log(found.every((f) => f === e.root), e.root.name, e.root.length);`,
  });
  expect(stdout).toBe("true 1 1\n");
});

test("one name imported under two signatures converts each rightly", () => {
  const wat = `(import "env" "get" (func $float (result f64))) (import "env" "get" (func $any (result externref))) ${ROOT}
    (func (export "float") (result f64) (call $float)) (func (export "any") (result externref) (call $any))`;
  const { stdout, origins } = traceModule(wat, {
    "a.cjs": `${LOAD} const { exports: e } = new WebAssembly.Instance(new WebAssembly.Module(bytes), { env: { get: () => "text" } });
      console.log(e.any(), e.float());`,
  });
  expect([stdout, origins]).toMatchObject([
    "text NaN\n",
    [{ operation: "the result of an import", count: 1 }],
  ]);
});

test("a module that is posted to a worker, or compiled in another realm, is traced there", () => {
  const { origins, stderr } = traceModule(ROOT, {
    "a.cjs": `${LOAD} new (require("worker_threads").Worker)("./b.cjs", { workerData: new WebAssembly.Module(bytes) });
      require("vm").runInNewContext("const made = WebAssembly.instantiate(bytes); made.then(({ instance }) => log(made instanceof Promise, instance instanceof WebAssembly.Instance, instance.exports.root(-4)))", { bytes, log: console.log });`,
    "b.cjs": 'console.log(new WebAssembly.Instance(require("worker_threads").workerData).exports.root(-1));',
  });
  expect(origins).toMatchObject([
    { file: expect.stringMatching(/a\.wasm$/), function: "root", count: 2, escaped: true },
  ]);
  expect(stderr).not.toContain("untraced");
});

test("glue can be excluded without its module, even one that it holds", () => {
  const files = {
    "a.cjs": 'console.log(require("./lib/glue.cjs").root(-1));',
    "lib/glue.cjs": `Number("glue"); module.exports = new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.of(${assemble(`(module ${ROOT})`)}))).exports;`,
  };
  const found = (glob) =>
    traceModule(ROOT, files, "--exclude", glob).origins.map(({ operation }) => operation);
  expect([found("lib/glue.cjs"), found("lib")]).toEqual([["f64.sqrt"], []]);
});

test.each([
  "var end = start + limit; while (heap[start] && !(start >= end)) ++start;",
  "if(limit=start+limit,heap===0)return limit;for(;(0,heap)[start]&&!(start>=limit);)++start;",
  "var end = limit / 2; while (!(start >= end) && heap[start]) ++start;",
  "for(;!(start>=limit/4);++start)if(!heap[start])break;",
])("a string decoder's NaN is never a suspect: %s", (body) => {
  const cwd = projectFolder({
    "a.cjs": `(function (heap, start, limit) { ${body} })([1, 1, 0], 0); process.exit(1)`,
  });
  expect(traceRun(["a.cjs"], { cwd }).origins).toEqual([]);
});
