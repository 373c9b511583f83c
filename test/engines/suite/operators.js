import { capabilities, checked, DivisionByZero, deferring, defineException, inspectAt, Overflow } from "snan";
import { bitsAt, raised } from "../../support/values.js";
import { assertEqual, assertExact } from "./assert.js";

const HOT = 30_000;
const Gap = defineException("Gap", "no reading", { stack: false });

function dose(milligrams, kilograms) {
  checked.operators();
  return Math.min(milligrams / kilograms, 40);
}

function blend(out, a, b, c) {
  deferring.operators();
  for (let i = 0; i < out.length; i++) out[i] = a[i] / b[i] + Math.max(c[i], 1);
}

export default {
  "operators raise for the first step that fails, also once hot"() {
    checked.operators();
    const inverseSquare = (x) => 1 / (x * x);
    for (let i = 1; i < 10 * HOT; i++) dose(inverseSquare(i + 0.5), i);
    assertExact(
      raised(() => dose(5, 0)),
      DivisionByZero,
      { operation: "div", operands: [5, 0] },
    );
    assertExact(
      raised(() => inverseSquare(1e200)),
      Overflow,
      { operation: "mul", operands: [1e200, 1e200] },
    );
    assertEqual(raised(() => dose(5)).message, "kilograms is undefined, not a number");
  },

  "a comparison raises a number's exception, or says that the engine dropped it"() {
    checked.operators();
    const error = raised(() => Gap.defer({ id: 1 }) > 100);
    assertEqual([error.name, error.operation], [capabilities().numbers ? "Gap" : "UntaggedNaN", "gt"]);
  },

  "from slot to slot is exact, in every mix of widths and in hot loops"() {
    for (const [In, Out] of [
      [Float64Array, Float64Array],
      [Float32Array, Float32Array],
      [Float32Array, Float64Array],
      [Float64Array, Float32Array],
    ]) {
      const [a, b, c] = [3, 2, 5].map((value) => new In(HOT).fill(value));
      for (let id = 0; id < HOT; id += 1000) {
        Gap.deferAt(a, id, { id });
        Gap.deferAt(c, id + 1, { id: id + 1 });
        b[id + 2] = 0;
      }
      const out = new Out(HOT);
      for (let round = 0; round < 10; round++) blend(out, a, b, c);
      for (let id = 0; id < HOT; id += 1000) {
        assertExact(inspectAt(out, id), Gap, { id });
        assertExact(inspectAt(out, id + 1), Gap, { id: id + 1 });
        assertExact(inspectAt(out, id + 2), DivisionByZero, { operation: "div", operands: [3, 0] });
        assertEqual([out[id + 3], In !== Out || bitsAt(out, id) === bitsAt(a, id)], [6.5, true]);
      }
    }
  },

  "an element is read as bits, even if a later operand overwrites it"() {
    checked.operators();
    const values = Gap.poison(new Float64Array(1), { id: 1 });
    assertExact(
      raised(() => values[0] * Gap.poison(values, { id: 2 }).length),
      Gap,
      { id: 1 },
    );
    assertExact(
      raised(() => `${values[0]}`),
      Gap,
      { id: 2 },
    );
    assertExact(
      raised(() => values[0]++),
      Gap,
      { id: 2 },
    );
  },
};
