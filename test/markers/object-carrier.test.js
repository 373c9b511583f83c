// Under the object carrier a formula gives what the deferring helpers give, with an object for each exception.
import fc from "fast-check";
import { expect, test } from "vitest";
import { deferring, defineException, inspect, inspectAt } from "../../src/core/index.js";
import { traceSource } from "../../src/hosts/trace.js";
import { bitsOf, raised } from "../support/values.js";
import { compile, evaluate, heat, MARKERS, OUTPUTS } from "./marked.js";

const Own = defineException("Own", ({ id }) => `own ${id}`, { stack: false });
const NAMES = { "+": "add", "-": "sub", "*": "mul", "/": "div", "%": "rem", "**": "pow" };

const PRELUDE = `const log = [], f = (value) => (log.push(show(value)), value), slots = Float64Array.of(1.5, 0, 0);
  let a = 2, zero = 0, huge = 1e200, inf = Infinity;
  const number = Own.defer({ id: "number" }), object = Own.deferObject({ id: "object" });
  Own.deferAt(slots, 1, { id: "slot" });`;

const atom = fc
  .constantFrom(..."a a zero huge inf nan number object slots[0] slots[1] 1 (-1) 0.5".split(" "))
  .map((text) => [text, text]);
const operator = fc.constantFrom(...Object.keys(NAMES));

/** A formula in plain operators, and the same in helpers. */
const { formula } = fc.letrec((tie) => {
  const e = tie("operand");
  return {
    operand: fc.oneof({ maxDepth: 3 }, atom, tie("formula")),
    formula: fc.oneof(
      {
        weight: 4,
        arbitrary: fc
          .tuple(e, operator, e)
          .map(([l, op, r]) => [`(${l[0]} ${op} ${r[0]})`, `H.${NAMES[op]}(${l[1]}, ${r[1]})`]),
      },
      e.map((v) => [`(-f(${v[0]}))`, `H.neg(f(${v[1]}))`]),
      fc
        .tuple(fc.constantFrom("sqrt", "log", "exp", "abs", "floor"), e)
        .map(([name, v]) => [`Math.${name}(${v[0]})`, `H.${name}(${v[1]})`]),
      fc
        .tuple(fc.constantFrom("min", "max", "hypot", "pow", "atan2"), e, e)
        .map(([name, v, w]) => [`Math.${name}(${v[0]}, ${w[0]})`, `H.${name}(${v[1]}, ${w[1]})`]),
      e.map((v) => [`Math.max(...[1, 2], ${v[0]})`, `H.max(1, 2, ${v[1]})`]),
      fc.tuple(operator, e).map(([op, v]) => [`(a ${op}= ${v[0]})`, `(a = H.${NAMES[op]}(a, ${v[1]}))`]),
      fc.constant(["(++a)", "(a = H.add(a, 1))"]),
    ),
  };
});

function show(value) {
  const exception = inspect(value);
  return exception ? [exception.name, exception.resolution, exception.details] : bitsOf(value);
}

test.each([
  ["as it is", (code) => compile(code)],
  ["compact", (code) => compile(code, OUTPUTS.compact)],
  ["beside checked.uses()", (code) => compile(code.replace(MARKERS.object, `$& ${MARKERS.uses}`))],
  ["traced", (code) => traceSource(compile(code), "generated.js").code],
])("the object carrier equals the deferring helpers, %s", (_how, finish) => {
  fc.assert(
    fc.property(formula, ([plain, helpers]) => {
      const program = (marker, text) => `${PRELUDE} { ${marker}
        const result = ${text}; slots[2] = ${text};
        return { result, rest: [show(result), show(slots[2]), show(a), log] }; }`;
      const given = { Own, show, H: deferring, nan: NaN };
      const actual = evaluate(finish(program(MARKERS.object, plain)), given);
      expect(actual.rest).toEqual(evaluate(program("", helpers), given).rest);
      expect(typeof actual.result).toBe(inspect(actual.result) ? "function" : "number");
    }),
  );
});

const marked = (expression, given) =>
  evaluate(compile(`${MARKERS.object} return (x) => ${expression};`), given);

test.each(["x > 1", "1 <= x * 2", "x | 0", `\`\${x}\``, 'x + "px"', '"$" + x * 2'])(
  "%s raises a deferred object, cold and hot",
  (expression) => {
    const use = marked(expression);
    for (const id of ["cold", "hot"]) {
      expect(raised(() => use(Own.deferObject({ id }))).details).toEqual({ id });
      heat(use, 1.5);
    }
  },
);

test.each(["out[0] = x * 2", "out[0] += x", "out[0] = x", "out[0] = out ? x : 0", "out[0] = Math.abs(x)"])(
  "%s writes a deferred object as bits, cold and hot",
  (expression) => {
    for (const out of [new Float64Array(1), new Float32Array(1)]) {
      const store = marked(expression, { out });
      for (const id of ["cold", "hot"]) {
        store(Own.deferObject({ id }));
        expect(inspectAt(out, 0).details).toEqual({ id });
        out[0] = 0;
        heat(store, 1.5);
      }
    }
  },
);
