// Syntax that has no body or no value, and the hidden ways to assign to a variable.
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import * as snan from "../../src/core/index.js";
import { compileOperators } from "../../src/markers/compile.js";
import { raised } from "../support/values.js";

const tsconfigRaw = { compilerOptions: { experimentalDecorators: true } };

/** Runs a file that defines `f`, and returns that. */
function load(source, file, isMarked) {
  const code = isMarked ? compileOperators(`checked.operators();\n${source}`, file).code : source;
  const stripped = file.endsWith(".ts")
    ? transformSync(code, { loader: "ts", target: "node20", tsconfigRaw }).code
    : code;
  const body = stripped.replace(/^export \{\};$/m, "");
  return new Function("checked", "require", `${body}\nreturn f`)(snan.checked, () => snan);
}

const ROOT = "function f(x: number) { return Math.sqrt(x) }";

// Each gives 2 for 4, and has to raise for -1.
test.each([
  `abstract class A { abstract m(x: number): number; abstract get g(): number; abstract set g(v: number)
    abstract p: number; abstract accessor q: number; abstract [Symbol.iterator](): void; protected abstract o?(): void }\n${ROOT}`,
  `class A { constructor(); constructor(x?: number); constructor(public x = 2 * 2) {}
    m(): void
    m(x: number): number
    m(x?: number) { return Math.sqrt(x!) }
    static s(): void; static s() {} #p(): void; #p() {} o?(): void; async a(): Promise<void>; async a() {} }
    const f = (x: number) => new A().m(x)`,
  "const f = (x: number) => (Math as any).sqrt(x)",
  "const f = (x: number) => (Math.sqrt as Function)(x)",
  "const f = (x: number) => globalThis.Math.sqrt!(x)",
  "function f(): void\nfunction f(x: number): number\nfunction f(x?: number) { return Math.sqrt(x as number) }",
  `class A { [key: string]: unknown; static [key: number]: 1; declare d: number; e!: number; o?: number; readonly r
    accessor s: number }\nlet later!: number\n${ROOT}`,
  `declare function g(x: number): number; declare class B { m(): void; get a(): 1; constructor(x: 1) }
    declare enum E { A = 1 << 2 } declare const enum F { A } declare module "a"; declare module "b" { export const c: 1 }
    declare namespace N.M { function h(): void } declare global { interface Window { a: 1 } var v: number }\n${ROOT}`,
  `interface I { (x: 1): 1; new (): I; m(): void; get a(): -1 } type T = \`a\${-1}\` | (abstract new () => I)\n${ROOT}`,
  ...[
    "declare const Math: any;",
    "declare var Math: any;",
    "declare function Math(): void;",
    "declare class Math {}",
    "declare namespace Math { const a: 1 }",
    "namespace Math { export type T = 1; namespace Inner { interface I {} } }",
    "interface Math { a: 1 }",
    'import type Math from "a";',
    'import type * as Math from "a";',
    'import { type Math } from "a";',
    'import type Math = require("a");',
  ].map((declaration) => `${declaration}\n${ROOT}`),
  "const enum E { A = 1 << 1, B = A * 2 }\nconst f = (x: number) => Math.sqrt(x * E.B / E['A'] / 2)",
  "function f(x: number) { enum E { A = 1 - 1, B = A + Math.sqrt(x) } return E.B }",
  "function f(x: number) { class A { constructor(private readonly a = Math.sqrt(x)) {} } return new A().a }",
  "function f(this: void, x: number, y?: number, ...rest: number[]): number { return Math.sqrt(<number>x satisfies number)! }",
  "function f(x: number) { let y = x; (y as number) **= 0.5; y!++; (<number>y)--; return y }",
  "const id = <T,>(x: T): T => x, f = (x: number): number => (id<number>)(x) ** id<number>(0.5)",
  "function f(x: number) { using a = null, b = undefined; for (using c of [null]) return Math.sqrt(x) }",
  "namespace A.B { export const f = (x: number) => Math.sqrt(x) }\nimport f = A.B.f; f",
  ...[
    "@d(Math.sqrt(x)) class A {}",
    "class A { @d(Math.sqrt(x)) m() {} }",
    "class A { @d(Math.sqrt(x)) p = 1 + 1 }",
    "class A { m(@d(Math.sqrt(x)) p: number) {} }",
    "class A { m(@d(Math.sqrt(x)) p = 1 + 1) {} }",
    "class A { constructor(@d(Math.sqrt(x)) private p: number) {} }",
    "abstract class A { @d(Math.sqrt(x)) declare p: number }",
  ].map(
    (decorated) =>
      `function f(x: number) { let y; const d = (v) => { y = v; return () => {} }; ${decorated}; return y }`,
  ),
])("TypeScript is compiled: %s", (source) => {
  const f = load(source, "a.ts", true);
  expect(f(4)).toBe(2);
  expect(raised(() => f(-1))).toBeInstanceOf(snan.InvalidOperation);
});

test.each([
  'import snan = require("snan"); import c = snan.checked; c.operators();',
  'import { checked } from "snan"; namespace Types { export type T = 1 } checked.operators();',
  'import { checked } from "snan"; import a from "a" assert { type: "json" }; import defer * as b from "b"; checked.operators();',
])("a marker is found after %s", (start) => {
  expect(compileOperators(`${start}\n${ROOT}`, "a.ts").code).not.toContain("operators()");
});

test.each([
  ["a.cjs", 'function f(a) { return a + eval("a = 5") + a }', 11],
  ["a.cjs", 'function f(a) { return a + (eval)("a = 5") + a }', 11],
  ["a.cjs", 'function f(a) { const set = () => eval("a = 5"); return a + set() + a }', 11],
  ["a.cjs", 'function f(a) { a += eval("a = 5"); return a }', 6],
  ["a.cjs", 'const a = 1; function f() { return a + eval("var a = 5; 5") + a }', 11],
  ["a.cjs", 'let a = 1; function set() { return eval("a = 5") } function f() { return a + set() + a }', 11],
  ["a.cjs", "function f(a) { return a + (arguments[0] = 5) + a }", 11],
  ["a.cjs", "function f(a) { const all = arguments, set = () => (all[0] = 5); return a + set() + a }", 11],
  ["a.ts", "namespace N { export let a = 1; export const b = a + (N.a = 5) + a }\nconst f = () => N.b", 11],
  ["a.ts", "function f(a) { class A { accessor b = (a = 5) } return a + new A().b + a }", 11],
])("a hidden assignment keeps its order in %s: %s", (file, source, value) => {
  expect([load(source, file, false)(1), load(source, file, true)(1)]).toEqual([value, value]);
});

test("a loop's counter that eval can reach is checked", () => {
  const f = load('function f() { for (let i = 0; ; i++) { eval("i = NaN"); return i < 1 } }', "a.cjs", true);
  expect(raised(f)).toBeInstanceOf(snan.UntaggedNaN);
});

test("a crash of the compiler names the file", () => {
  const cause = new RangeError("no room");
  const inputMap = () => {
    throw cause;
  };
  const error = raised(() => compileOperators("checked.operators();", "deep/a.ts", { inputMap }));
  expect(error.message).toMatch(/^deep\/a\.ts:1:1: .*no room/);
  expect(error.cause).toBe(cause);
});
