// Traced code must do what untraced code does: the same values, errors and effects, in the same order.
import { compileFunction, runInNewContext } from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { traceSource } from "../../../src/hosts/trace.js";

const PRELUDE = `
  const log = [];
  const seen = (label, value) => (log.push(label), value);
  const noisy = (label, value) => ({ valueOf: () => seen(label, value), toString: () => seen(label + "$", "p") });
  let a = 2, b = 0, u, s = "3", t = "x", big = 5n, nan = NaN, inf = Infinity, nil = null, n = noisy("n", 4), m = noisy("m", NaN);
  const fixed = 1, list = [1, 2];
  const o = { q: 1, get p() { return seen("get", this.q); }, set p(value) { this.q = seen("set", value); } };
  const f = (value) => seen("f", value), max = (x) => seen("namesake", x);
  const alias = Math.min, tools = { round: Math.round, get lazy() { return seen("lazy", Math.abs); } };
  const expect = (value) => ({ toBe(other) { if (seen("toBe", value) !== other) throw new (class AssertionError extends Error {})(); } });
  const bytes = new Uint8Array(2), frozen = Object.freeze([1]);
  const once = { *[Symbol.iterator]() { yield seen("iterate", 1); yield u; } };
  const show = (value) => typeof value + " " + (Object.is(value, -0) ? "-0" : typeof value === "object" ? "" : String(value));`;

const atom = fc.constantFrom(
  ..."a b u s t NaN Number.NaN big nan inf nil n m o.p list[b] list[9] 0 1 -1 0.5 1e999 2n '7' '' true".split(
    " ",
  ),
);
const target = fc.constantFrom(
  "a",
  "u",
  "s",
  "big",
  "n",
  "(b)",
  "fixed",
  "o.p",
  "f(o).p",
  "o[f('p')]",
  "o[f(0), 'p']",
  "list[b++]",
  "list[0]",
  "nil.p",
);
const operator = fc.constantFrom("+", "+", "-", "*", "/", "%");
const filled = (template, ...parts) =>
  fc.tuple(...parts).map((texts) => template.replace(/#(\d)/g, (_, i) => texts[i]));

const { expression } = fc.letrec((tie) => {
  const e = tie("expression");
  return {
    expression: fc.oneof(
      { maxDepth: 4, depthSize: "large" },
      atom,
      filled("#0 #1 #2", e, operator, e),
      filled(
        "(#0)#1/* c */(#2)",
        e,
        fc.oneof(operator, fc.constantFrom("**", "<", ">=", "|", ">>>", "===", "||", "&&", "??", ",")),
        e,
      ).map((text) => `(${text.replace("//*", "/ /*")})`),
      filled(
        "#0(#1)",
        fc.constantFrom(
          " -",
          " +",
          " !",
          " ~",
          "alias",
          "tools.round",
          "tools.lazy",
          "tools['round']",
          "isNaN",
          "+new Date",
          "s.slice",
          "s.concat",
          "list.push",
          "f(s).slice",
          "f(nil)?.at",
          "o.absent?.slice",
          "f",
          "max",
          "Number",
          "String",
          "parseInt",
          "Number.parseFloat",
          "Math.sqrt",
          "Math['log']",
        ),
        e,
      ),
      filled(
        "Math.#0(#1, #2)",
        fc.constantFrom("max", "pow", "hypot"),
        e,
        fc.oneof(e, fc.constant("...once")),
      ),
      filled("(#0 #1= #2)", target, fc.oneof(operator, fc.constant("**")), e),
      filled(
        "(#0 #1 #2)",
        fc.oneof(target, fc.constantFrom("bytes[b]", "frozen[0]")),
        fc.constantFrom("=", "|="),
        e,
      ),
      filled("Math.max.#0(null, [#1, #2])", fc.constantFrom("apply", "call"), e, e),
      filled(
        "[#0, 1, #1].#2[0]",
        e,
        e,
        fc.constantFrom("map(Number)", "fill(nan, 1)", "concat(nan)", "sort((x, y) => x - y)"),
      ),
      filled("list[#0 - #1]", e, e),
      filled("(String(#0) === (#1 ?? 0).toString())", e, atom),
      filled("(() => { expect(#0).toBe(#1)\n return 1 })()", e, e),
      filled("(() => expect(#0 === #1).toBe(true))()", atom, atom),
      filled("(#0#1)", target, fc.constantFrom("++", "--")),
      filled("(#1#0)", target, fc.constantFrom("++", "--")),
      filled("(#0 ? #1 : #2)", e, e, e),
      filled("`<$" + "{#0}>`", e),
      filled("((x = #0) => x - #1)()", e, e),
      filled("new (class { x = #0; static { f(#1) } })().x", e, e),
      filled("[...(function* () { yield #0 * (yield #1) })()][1]", e, e),
      filled("((Math) => Math.sqrt(#0))({ sqrt(x) { return seen(typeof this.sqrt, x) } })", e),
    ),
  };
});

// `Function` would trace it.
const evaluate = (body) => compileFunction(body)();

function traced(body) {
  const { code, warning } = traceSource(body, "generated.js");
  expect(warning).toEqual(body.includes("with (") ? expect.stringContaining("untraced in part") : undefined);
  return code;
}

test("generated expressions behave the same", () => {
  fc.assert(
    fc.property(expression, fc.boolean(), (text, isStrict) => {
      const body = `${isStrict ? '"use strict"' : ""}\n${PRELUDE}
        let result; try { result = show(${text}) } catch (error) { result = error.name }
        return [result, log, [a, b, u, s, big, n, o.q, ...list, ...bytes].map(show)];`;
      expect(evaluate(traced(body))).toEqual(evaluate(body));
    }),
    { numRuns: 3000 },
  );
});

test("code given to Function and eval behaves the same, and keeps its text", () => {
  fc.assert(
    fc.property(expression, fc.boolean(), (text, isStrict) => {
      const bodyWith = (code) => `${isStrict ? '"use strict"' : ""}\n${PRELUDE}
        let result; try { result = show(${code}) } catch (error) { result = error.name }
        return [result, log, [a, b, u, s, big, n, o.q, ...list, ...bytes].map(show)]; // end`;
      const body = bodyWith(text);
      const made = new Function(body);
      expect(made()).toEqual(evaluate(body));
      expect(String(made)).toBe(`function anonymous(\n) {\n${body}\n}`);
      const direct = bodyWith(`eval(${JSON.stringify(text)})`);
      expect(evaluate(traced(direct))).toEqual(evaluate(direct));
    }),
    { numRuns: 150 },
  );
});

test.each([
  [
    "no semicolons",
    "let i = 1, f = () => 9\ni++\n;[i] = [i * 2]\nconst g = f\ni++\n++i\nlet k = i--\n(f)\nreturn [i, k, g === f]",
  ],
  ["tight spacing", "const a=6,b=3;let c=a/b;c/=-b;c-=-1;return-a/-b+c"],
  ["directives", "function f(x) { 'use strict'\n return [this, x * 2] } return f(1)"],
  ["recursion", "const fib = (n) => n < 2 ? n : fib(n - 1) + fib(n - 2); return fib(12)"],
  [
    "interleaved generators",
    "function* g(x) { return x * (yield) + x } const p = g(2), q = g(NaN); p.next(); q.next(); return [p.next(3), q.next(3)]",
  ],
  [
    "super and private fields",
    "class A { get x() { return 1 } set x(v) { this.y = v } } class B extends A { #p = 2; m() { super.x += this.#p++; super['x'] *= this.#p **= 2; return this.y } } return new B().m()",
  ],
  [
    "parameters",
    "function f(a, { [a + 1]: b = arguments.length * this.k }, c = () => a++) { var a; c(); return [a, b, f.length] } return f.call({ k: 2 }, 1, {})",
  ],
  [
    "function names",
    "let name; 1 * class { static valueOf() { name = this.name } }; const g = (x) => x + 1; return [name, g.name]",
  ],
  [
    "with",
    "const asked = []; let a = 1; with (new Proxy({}, { has: (_, key) => (asked.push(key), false) })) a = a * 2; return [a + 1, asked]",
  ],
  ["names like ours", "const $n0 = 4, $n_0 = 5; return (() => $n0 * $n_0 + $n0)()"],
  ["tagged templates", "const tag = (parts, x) => [parts.raw, x]; return tag`a$" + "{0 / 0}b`"],
  [
    "a key with toString",
    "let calls = 0; const o = { k: 1 }; o[{ toString: () => (calls++, 'k') }] += 1; return [o, calls]",
  ],
  [
    "line numbers",
    "const x = 1 +\n2;\nlet y = x *\n Math.max(\nx, 1); y++\nreturn new Error().stack.match(/<anonymous>:(\\d+)/)[1]",
  ],
  [
    "a function's text",
    "function f(a) { a.b /= 2; a.c++\n return `$" +
      "{a.b * 2}` } return [f, (x) => -x * 2, class { x = 1 + f }].map(String)",
  ],
  [
    "NaN as a name",
    "const o = { NaN, a: { NaN: 1 }.NaN }; NaN: for (;;) break NaN; NaN = 1; const { b = NaN } = o; class A { NaN() {} static NaN = NaN }; return [o, b, A.NaN, delete Number.NaN, ((NaN) => NaN * 2)(3)]",
  ],
  [
    "the words of a TypeError",
    "const o = { n: 1 }, f = 2, x = 1; return [() => o.n.slice(x), () => f(x) * 2, () => o.push(x), () => o.round(x)].map((run) => { try { run() } catch (error) { return error.message } })",
  ],
  [
    "the bytes of a literal NaN",
    "const view = new DataView(new ArrayBuffer(8)), scratch = new Float64Array(1), x = NaN; view.setFloat64(0, x); scratch[0] = x; return [view.getBigUint64(0), new BigUint64Array(scratch.buffer)[0]]",
  ],
  ["a very long sum", `const x = 1; return ${Array(1500).fill("x").join(" + ")}`],
])("%s", (_name, body) => {
  expect(traced(body)).not.toBe(body);
  expect(evaluate(traced(body))).toEqual(evaluate(body));
});

test("await keeps each call's values apart", async () => {
  const body = "const f = async (x) => x * (await x) + x; return Promise.all([f(2), f(3)])";
  expect(await evaluate(traced(body))).toEqual([6, 12]);
});

test("code runs where there is no runtime", () => {
  expect(runInNewContext(traced("let u; u++; `$" + "{Math.max(...[u]) / 0} $" + "{1 / 0}`"))).toBe(
    "NaN Infinity",
  );
});

test("what cannot be parsed, or is traced already, comes back as it was", () => {
  expect(traceSource("let x = 1 +", "broken.js")).toEqual({
    code: "let x = 1 +",
    map: undefined,
    warning: expect.stringMatching(/^broken\.js runs untraced.*\(1:10\)/),
  });
  expect(traceSource(" ".repeat(2 ** 25 + 1), "huge.js").warning).toContain("over 32 MiB");
  expect(traced(traced("a * b"))).toBe(traced("a * b"));
  expect(() => traceSource(Buffer.from("1"), "a.js")).toThrow("must be a string");
});
