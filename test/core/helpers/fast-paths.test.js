import { checked, deferring, defineException, inspect } from "snan";
import { expect, test } from "vitest";

const EDGES = [0, -0, 1, -1, 0.5, -2.5, 1e5, 1e300, -Number.MAX_VALUE, Number.MAX_VALUE, Infinity, -Infinity];
const Missing = defineException("Missing", "missing", { stack: false });

function outcome(run) {
  try {
    const value = run();
    return inspect(value)?.name ?? value;
  } catch (error) {
    return error.name;
  }
}

test.each(["min", "max", "hypot"])("%s agrees across its paths for two, three and more operands", (name) => {
  const neutral = { min: (a) => a, max: (a) => a, hypot: () => 0 }[name];
  const operands = [...EDGES, NaN, "1", undefined];
  for (const helpers of [checked, deferring]) {
    for (const a of operands) {
      for (const b of operands) {
        const pad = neutral(a);
        const general = outcome(() => helpers[name](a, b, pad, pad));
        expect(outcome(() => helpers[name](a, b))).toBe(general);
        expect(outcome(() => helpers[name](a, pad, b))).toBe(general);
      }
    }
  }
});

test.each(Object.keys(deferring).filter((name) => name !== "sumPrecise"))(
  "%s keeps an operand's exception once it is hot",
  (name) => {
    const deferred = Missing.defer(name);
    for (let i = 0; i < 20000; i++) deferring[name](i % 100 ? 1 : deferred, 1, 2);
    expect(inspect(deferring[name](deferred, 1, 2)).details).toBe(name);
    expect(outcome(() => checked[name](deferred, 1, 2))).toBe("Missing");
    expect(outcome(() => checked[name]("1", 1, 2))).toBe("TypeError");
  },
);
