import {
  capabilities,
  checked,
  DivisionByZero,
  deferring,
  defineException,
  inspect,
  inspectAt,
  isException,
  unwrap,
} from "snan";
import { classify, getPayload, setPayloadSignaling } from "snan/bits";
import { arrayOfBits, bitsAt, raised } from "../../support/values.js";
import { assertEqual, assertExact } from "./assert.js";

const HOT = 30_000;
const Missing = defineException("Missing", ({ id }) => `no entry ${id}`);
const Routine = defineException("Routine", "routine", { stack: false });
const { numbers } = capabilities();

/** Exact where numbers keep payloads; elsewhere untagged, with the right first suspect. */
function assertFromNumber(exception, Kind, details) {
  if (numbers) return assertExact(exception, Kind, details);
  assertEqual([exception.name, exception.resolution], ["UntaggedNaN", "none"]);
  assertEqual(/drops the payload.*deferAt.*deferObject/.test(exception.message), true);
  assertExact(exception.suspects[0], Kind, details);
}

export default {
  "a number raises with its origin"() {
    function lookUpPrice() {
      return Missing.defer({ id: 1 }) * 3 + 5;
    }
    const error = raised(() => checked.mul(lookUpPrice(), 1.2));
    assertFromNumber(error, Missing, { id: 1 });
    assertEqual((error.suspects[0] ?? error).origin.split("\n")[0].includes("lookUpPrice"), true);
  },

  "a number survives hot loops, and helpers that the engine's own functions would not"() {
    for (let id = 0; id < HOT; id++) {
      const value = deferring.pow(
        deferring.hypot(deferring.max(1.5, Routine.defer({ id }) * 2), Infinity),
        0,
      );
      assertEqual(isException(value), true);
      if (id % 100 === 0)
        assertFromNumber(
          raised(() => checked.add(0.5, value)),
          Routine,
          { id },
        );
    }
  },

  "helpers with a list of operands keep the payload"() {
    const uses = [
      (x) => checked.sumPrecise(new Set([1.5, x])),
      (x) => checked.min(1.5, x, 2.5),
      (x) => checked.clamp(1.5, x, 2.5),
    ];
    for (const [id, use] of uses.entries())
      assertFromNumber(
        raised(() => use(Routine.defer({ id }))),
        Routine,
        { id },
      );
  },

  "a helper that has long succeeded still raises"() {
    const total = (divisor) => checked.add(1.5, checked.div(3.5, divisor));
    for (let i = 1; i < 20 * HOT; i++) total(i + 0.5);
    assertExact(
      raised(() => total(0)),
      DivisionByZero,
      { operation: "div", operands: [3.5, 0] },
    );
    assertEqual(raised(() => total(NaN)).name, "UntaggedNaN");
    assertEqual(raised(() => total(undefined)).name, "TypeError");
  },

  "a slot is exact and signalling, in both widths and in hot loops"() {
    for (const [Type, format] of [
      [Float64Array, "f64"],
      [Float32Array, "f32"],
    ]) {
      const array = new Type(HOT + 1).subarray(1);
      for (let id = 0; id < HOT; id++) Routine.deferAt(array, id, { id });
      const copy = structuredClone(array.slice());
      for (let id = 0; id < HOT; id += 97) {
        assertExact(inspectAt(copy, id), Routine, { id });
        assertEqual(classify(bitsAt(copy, id), format), "signalingNaN");
      }
      assertExact(inspectAt(Missing.poison(array, { id: 2 }), HOT - 1), Missing, { id: 2 });
    }
  },

  async "an object is exact, and raises on any use"() {
    const object = Missing.deferObject({ id: 3 });
    const uses = [
      () => object.field,
      () => Reflect.set(object, "field", 1),
      () => object(),
      () => new object(),
      () => [...object],
      () => ({ ...object }),
      () => object + 1,
      () => `${object}`,
      () => "field" in object,
      () => object instanceof Map,
      () => JSON.stringify({ object }),
      () => unwrap(object),
      () => checked.lt(1, object),
    ];
    for (const use of uses) assertExact(raised(use), Missing, { id: 3 });
    assertExact(await Promise.resolve(object).catch((error) => error), Missing, { id: 3 });
    console.log(object, { object });
    assertEqual([[object][0] === object, isException(object), Missing.is(object)], [true, true, true]);
    assertExact(inspect(object), Missing, { id: 3 });
  },

  "every NaN raises, also where IEEE 754 would swallow it"() {
    const uses = [
      (x) => checked.pow(x, 0),
      (x) => checked.hypot(Infinity, x),
      (x) => checked.ge(1, x),
      checked.toInt32,
    ];
    for (const use of uses) assertEqual(raised(() => use(NaN)).name, "UntaggedNaN");
  },

  "capabilities do not change once the probes are hot"() {
    const cold = capabilities();
    for (let round = 0; round < HOT; round++) assertEqual(capabilities(), cold);
  },

  "bits are exact"() {
    const missing = setPayloadSignaling(1954n);
    assertEqual([missing, getPayload(missing)], [0x7ff00000000007a2n, 1954n]);
    assertEqual(inspectAt(arrayOfBits([missing]), 0).message.includes("R's NA"), true);
  },
};
