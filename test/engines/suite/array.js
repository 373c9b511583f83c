import { DivisionByZero, defineException, inspectAt } from "snan";
import { checked, createArena, deferring, exceptions, firstException, summarize } from "snan/array";
import { bitsOf, raised } from "../../support/values.js";
import { assertEqual, assertExact } from "./assert.js";

const Gap = defineException("Gap", "a gap", { stack: false });
const LENGTH = 5003;

function eachStorage(check) {
  const arena = createArena(2 ** 20);
  const allocators = [arena.float64, arena.float32, (n) => new Float64Array(n), (n) => new Float32Array(n)];
  if (globalThis.SharedArrayBuffer) allocators.push((n) => new Float64Array(new SharedArrayBuffer(8 * n)));
  for (const allocate of allocators) check((value) => allocate(LENGTH).fill(value));
}

export default {
  "kernels give the first operand's exception, also when hot"() {
    eachStorage((filled) => {
      const [a, b, out] = [filled(2), filled(3), filled(0)];
      Gap.deferAt(a, 4100, { from: "a" });
      Gap.deferAt(b, 4100, { from: "b" });
      for (let round = 0; round < 300; round++) {
        assertExact(inspectAt(deferring.mul(b, a, out), 4100), Gap, { from: "b" });
      }
      for (const name of ["all", "sum", "mean", "min", "max", "sqrt"]) {
        assertExact(
          raised(() => checked[name](a)),
          Gap,
          { from: "a" },
        );
      }
      for (const name of ["add", "sub", "mul", "div", "dot"]) {
        assertExact(
          raised(() => checked[name](b, a)),
          Gap,
          { from: "b" },
        );
      }
      assertEqual([firstException(a), [...exceptions(out)].map(({ index }) => index)], [4100, [4100]]);
    });
  },

  "each failed element is exact"() {
    eachStorage((filled) => {
      const divisors = filled(2).fill(0, 7, 10);
      const out = deferring.sqrt(deferring.div(filled(8), divisors));
      assertEqual([out[6], out[10], summarize(out).map(({ count }) => count)], [2, 2, [3]]);
      assertExact(inspectAt(out, 9), DivisionByZero, { operation: "div", operands: [8, 0] });
      assertExact(inspectAt(deferring.add(divisors, Gap.deferObject({ id: 1 })), 3), Gap, { id: 1 });
    });
  },

  "a sum has the same bits on every engine"() {
    const values = Float64Array.from({ length: LENGTH }, (_, i) => 1 / (i + 1));
    assertEqual(bitsOf(checked.sum(values)), 0x402230b2137da23an);
  },
};
