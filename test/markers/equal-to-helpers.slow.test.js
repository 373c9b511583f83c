// Each generated program is written twice: in plain operators, and in calls to the helpers.
import { compileFunction } from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  checked,
  DeferredException,
  deferring,
  defineException,
  inspect,
  unwrap,
} from "../../src/core/index.js";
import { traceSource } from "../../src/hosts/trace.js";
import { compileOperators } from "../../src/markers/compile.js";
import { bitsOf } from "../support/values.js";

const Own = defineException("Own", ({ id }) => `own ${id}`, { stack: false });
const NAMES = { "+": "add", "-": "sub", "*": "mul", "/": "div", "%": "rem", "**": "pow" };
const ORDERINGS = { "<": "lt", "<=": "le", ">": "gt", ">=": "ge" };
const BITWISE = ["&", "|", "^", "<<", ">>", ">>>"];

const PRELUDE = `
  const log = [];
  let a = 2, b = 0, huge = 1e200, inf = Infinity, x = Own.defer({ id: "x" }), shared = 3;
  const y = Own.defer({ id: "y" }), half = -0.5, slots = Float64Array.of(1.5, 0, 4);
  Own.deferAt(slots, 1, { id: "slot" });
  const o = { q: 1, get p() { log.push("get"); return this.q; }, set p(value) { log.push("set"); this.q = value; } };
  const f = (value) => (log.push("f"), value), bump = () => (shared = 7);
  const state = () => [a, b, x, shared, o.q, slots[0], slots[1], slots[2]].map((_, i) => show(
    i === 0 ? a : i === 1 ? b : i === 2 ? x : i === 3 ? shared : i === 4 ? o.q : slots[i - 5]));`;

const same = (text) => [text, text];
const both = (template) => (parts) => [0, 1].map((side) => template(...parts.map((part) => part[side])));
const atom = fc.constantFrom(
  ..."a b huge inf x y half shared o.p slots[0] slots[1] slots[f(2)] bump() 0 1 (-1) 0.5 1e308 Math.PI".split(
    " ",
  ),
);

function binary(operator, left, right) {
  if (operator in NAMES) return `H.${NAMES[operator]}(${left}, ${right})`;
  return `integers(${left}, ${right}, (p, q) => p ${operator} q)`;
}

/** A target, and the same as a holder and key that are evaluated once. */
const target = fc.constantFrom(
  ["a", "", "a"],
  ["x", "", "x"],
  ["shared", "", "shared"],
  ["o.p", "", "o.p"],
  ["f(o).p", "f(o)", "t.p"],
  ["slots[f(0)]", "f(0)", "slots[t]"],
  ["slots[1]", "", "slots[1]"],
);
const pinned = (held, body) => `((t) => ${body})(${held})`;
const operator = fc.constantFrom(...Object.keys(NAMES), "+", "*", "/", ...BITWISE.slice(0, 2), ">>>");

const { expression } = fc.letrec((tie) => {
  const e = tie("expression");
  return {
    expression: fc.oneof(
      { maxDepth: 4, depthSize: "large" },
      atom.map(same),
      {
        weight: 5,
        arbitrary: fc
          .tuple(e, operator, e, fc.constantFrom(" ", "\n", " /* c */ "))
          .map(([l, op, r, gap]) => [`(${l[0]}${gap}${op}${gap}${r[0]})`, binary(op, l[1], r[1])]),
      },
      e.map(([plain, helper]) => [`(-${plain})`, `H.neg(${helper})`]),
      e.map(([plain, helper]) => [`(~${plain})`, `(~checked.toInt32(${helper}))`]),
      fc
        .tuple(
          fc.constantFrom(..."sqrt log exp tanh abs floor sign acos clz32 fround f16round".split(" ")),
          e,
        )
        .map(([name, v]) => [`Math.${name}(${v[0]})`, `H.${name}(${v[1]})`]),
      fc
        .tuple(fc.constantFrom(..."min max hypot pow atan2 imul".split(" ")), e, e)
        .map(([name, v, w]) => [`Math.${name}(${v[0]}, ${w[0]})`, `H.${name}(${v[1]}, ${w[1]})`]),
      fc
        .tuple(e, e)
        .map(([v, w]) => [`Math.max(${v[0]}, ...slots, ${w[0]})`, `H.max(${v[1]}, ...slots, ${w[1]})`]),
      fc
        .tuple(e, fc.constantFrom(...Object.keys(ORDERINGS)), e, e)
        .map(([l, op, r, v]) => [
          `(${l[0]} ${op} ${r[0]} ? ${v[0]} : 1)`,
          `(checked.${ORDERINGS[op]}(${l[1]}, ${r[1]}) ? ${v[1]} : 1)`,
        ]),
      fc.tuple(e).map(both((v) => `f(${v})`)),
      fc.tuple(e, e).map(both((v, w) => `(${v} || ${w})`)),
      fc.tuple(e, e).map(both((v, w) => `((v = ${v}) => (f(v), ${w}))()`)),
      e.map(([plain, helper]) => [`\`<\${${plain}}>\`.length`, `\`<\${unwrap(${helper})}>\`.length`]),
      e.map(([plain, helper]) => [`(${plain} + "px").length`, `(unwrap(${helper}) + "px").length`]),
      fc
        .tuple(target, e)
        .map(([[plain, held, place], v]) => [`(${plain} = ${v[0]})`, pinned(held, `${place} = ${v[1]}`)]),
      fc
        .tuple(target, operator, e)
        .map(([[plain, held, place], op, v]) => [
          `(${plain} ${op}= ${v[0]})`,
          pinned(held, `${place} = ${binary(op, place, v[1])}`),
        ]),
      fc
        .tuple(target, fc.constantFrom("+", "-"))
        .chain(([[plain, held, place], op]) =>
          fc.constantFrom(
            [`(${op}${op}${plain})`, pinned(held, `${place} = ${binary(op, place, 1)}`)],
            [
              `(${plain}${op}${op})`,
              pinned(held, `((old) => (${place} = ${binary(op, "old", 1)}, old))(${place})`),
            ],
          ),
        ),
    ),
  };
});

const statement = fc.oneof(
  fc.tuple(expression).map(both((v) => `log.push(show(${v}))`)),
  fc.tuple(expression).map(both((v) => `;${v}`)),
  fc.tuple(expression).map(both((v) => `try { b = ${v} } catch (error) { log.push(show(error)) }`)),
  expression.map(([plain, helper]) => [
    `for (let i = 0; i < 2; i++) a += ${plain}`,
    `for (let i = 0; i < 2; i++) a = H.add(a, ${helper})`,
  ]),
);

/** The bits of a number, or all that an exception says. */
function show(value) {
  const exception = value instanceof DeferredException ? value : inspect(value);
  if (value instanceof Error && !exception) throw value;
  if (!exception) return bitsOf(value);
  const consumer = exception.operation?.replace(/unwrap|text/, "add");
  return [exception.name, exception.resolution, exception.message, consumer];
}

const integers = (p, q, operate) => operate(checked.toInt32(p), checked.toInt32(q));

function run(code, H) {
  const given = { checked, deferring, H, Own, show, integers, unwrap };
  // `Function` would trace it.
  return compileFunction(code, Object.keys(given))(...Object.values(given));
}

test.each([
  ["checked", "as it is", checked, (code) => code],
  ["deferring", "as it is", deferring, (code) => code],
  ["deferring", "traced", deferring, (code) => traceSource(code, "generated.js").code],
])("%s operators equal the helpers, %s", (mode, _how, helpers, finish) => {
  fc.assert(
    fc.property(fc.array(statement, { minLength: 1, maxLength: 3 }), (statements) => {
      const program = (side, marker) => `${PRELUDE}
        try { ${marker}\n${statements.map((texts) => texts[side]).join("\n")} } catch (error) { log.push(show(error)) }
        return [log, state()];`;
      const plain = program(0, `${mode}.operators();`);
      const { code } = compileOperators(plain, "generated.js");
      expect(code.split("\n")).toHaveLength(plain.split("\n").length);
      expect(run(finish(code))).toEqual(run(program(1, ""), helpers));
    }),
    { numRuns: 800 },
  );
});
