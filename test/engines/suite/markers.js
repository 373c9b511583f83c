// What stays exact under the markers even where a number cannot keep a payload: elements, and deferred objects.
import { checked, DivisionByZero, deferring, defineException, inspect, inspectAt, Overflow } from "snan";
import { bitsAt, raised } from "../../support/values.js";
import { assertEqual, assertExact } from "./assert.js";

const HOT = 30_000;
const ROUNDS = 10;
const STRIDE = 1000;
const Hole = defineException("Hole", "no value", { stack: false });

const WIDTHS = [Float64Array, Float32Array];

/** Each copies `from` into `direct`, and `from` or `other` by turns into `chosen`. */
const COPIES = {
  "checked.operators()"(direct, chosen, from, other) {
    checked.operators();
    for (let i = 0; i < from.length; i++) {
      direct[i] = from[i];
      chosen[i] = i % 2 === 0 ? from[i] : other[i];
    }
  },
  "deferring.operators()"(direct, chosen, from, other) {
    deferring.operators();
    for (let i = 0; i < from.length; i++) {
      direct[i] = from[i];
      chosen[i] = i % 2 === 0 ? from[i] : other[i];
    }
  },
  "the object carrier"(direct, chosen, from, other) {
    deferring.operators({ carrier: "object" });
    for (let i = 0; i < from.length; i++) {
      direct[i] = from[i];
      chosen[i] = i % 2 === 0 ? from[i] : other[i];
    }
  },
  "checked.uses()"(direct, chosen, from, other) {
    checked.uses();
    for (let i = 0; i < from.length; i++) {
      direct[i] = from[i];
      chosen[i] = i % 2 === 0 ? from[i] : other[i];
    }
  },
};

function assertCopiesExact(copy, In, Out, length) {
  const [from, other] = [3, 5].map((value) => new In(length).fill(value));
  for (let id = 0; id < length; id += STRIDE) {
    Hole.deferAt(from, id, { id });
    Hole.deferAt(other, id + 1, { id: id + 1 });
  }
  const [direct, chosen] = [new Out(length), new Out(length)];
  for (let round = 0; round < ROUNDS; round++) copy(direct, chosen, from, other);
  for (let id = 0; id < length; id += STRIDE) {
    assertExact(inspectAt(direct, id), Hole, { id });
    assertExact(inspectAt(chosen, id), Hole, { id });
    assertExact(inspectAt(chosen, id + 1), Hole, { id: id + 1 });
    assertEqual([direct[id + 1], chosen[id + 2], chosen[id + 3]], [3, 3, 5]);
    if (In === Out) assertEqual(bitsAt(direct, id), bitsAt(from, id));
  }
}

const copyChecks = Object.entries(COPIES).map(([marker, copy]) => [
  `a copy between elements is exact under ${marker}, cold and hot`,
  () => {
    for (const length of [4, HOT]) {
      for (const In of WIDTHS) for (const Out of WIDTHS) assertCopiesExact(copy, In, Out, length);
    }
  },
]);

function usesOfElements() {
  checked.uses();
  const counts = new Int32Array(1);
  return [
    (values, i) => values[i] > 0,
    (values, i) => 0 <= values[i],
    (values, i) => values[i] | 0,
    (values, i) => counts[values[i]],
    (values, i) => (counts[0] = values[i]),
    (values, i) => "abc".slice(values[i]),
    (values, i) => `${values[i]}`,
    (values, i) => String(values[i]),
    (values, i) => values[i].toFixed(1),
    (values, i) => new Date(values[i]),
  ];
}

function formulasOnObjects() {
  deferring.operators({ carrier: "object" });
  return {
    ratio: (a, b) => Math.max(a / b, 1) * 2,
    total: (values) => values.reduce((sum, value) => sum + value),
    isLarge: (value) => value > 100,
    scale(out, values, factor) {
      for (let i = 0; i < out.length; i++) out[i] = values[i] * factor;
    },
  };
}

export default {
  ...Object.fromEntries(copyChecks),

  "a use of an element is exact under checked.uses(), cold and hot"() {
    for (const Width of WIDTHS) {
      const values = Width.of(0, 0);
      for (const [id, use] of usesOfElements().entries()) {
        Hole.deferAt(values, 1, { id });
        for (const calls of [0, HOT]) {
          for (let i = 0; i < calls; i++) use(values, 0);
          assertExact(
            raised(() => use(values, 1)),
            Hole,
            { id },
          );
        }
      }
    }
  },

  "the object carrier is exact through formulas and plain arrays, cold and hot"() {
    const { ratio, total, isLarge } = formulasOnObjects();
    for (let id = 1; id <= HOT; id++) {
      assertEqual(isLarge(total([1.5, ratio(id + 0.5, id)])), false);
      if (id > 20 && id % STRIDE !== 0) continue;
      const byZero = { operation: "div", operands: [id, 0] };
      assertExact(inspect(total([1.5, ratio(id, 0), 2.5])), DivisionByZero, byZero);
      assertExact(inspect(total([1.5, ratio(1, Hole.deferObject({ id }))])), Hole, { id });
      assertExact(inspect(total([1e308, 1e308])), Overflow, { operation: "add", operands: [1e308, 1e308] });
      assertExact(
        raised(() => isLarge(ratio(id, 0))),
        DivisionByZero,
        byZero,
      );
    }
  },

  "the object carrier goes into and out of float arrays as bits"() {
    const { scale } = formulasOnObjects();
    for (const Width of WIDTHS) {
      const values = Array.from({ length: HOT }, (_, id) => (id % STRIDE ? 1.5 : Hole.deferObject({ id })));
      const [slots, objects] = [new Width(HOT), new Array(HOT).fill(0.5)];
      for (let round = 0; round < ROUNDS; round++) {
        scale(slots, values, 2);
        scale(objects, slots, 2);
      }
      for (let id = 0; id < HOT; id += STRIDE) {
        assertExact(inspectAt(slots, id), Hole, { id });
        assertExact(inspect(objects[id]), Hole, { id });
        assertEqual([typeof objects[id], objects[id + 1]], ["function", 6]);
      }
    }
  },

  "a raised exception becomes an exact value again"() {
    const error = raised(() => formulasOnObjects().isLarge(Hole.deferObject({ id: 1 })));
    assertExact(inspect(error.deferObject()), Hole, { id: 1 });
  },
};
