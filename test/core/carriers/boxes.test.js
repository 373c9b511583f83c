// A box is a signalling NaN that traps.
// biome-ignore-all lint/suspicious/noGlobalIsNan: it is one of the conversions
import { inspect as show } from "node:util";
import { expect, test } from "vitest";
import * as arrays from "../../../src/array/index.js";
import {
  checked,
  clear,
  deferring,
  defineException,
  inspect,
  inspectAll,
  inspectAt,
  isException,
  unwrap,
  unwrapOr,
} from "../../../src/core/index.js";
import { parse, stringify } from "../../../src/json/index.js";
import { swallowed } from "../../../src/swallowed/index.js";
import { raised } from "../../support/values.js";

const NoPrice = defineException("NoPrice", ({ sku }) => `no price for ${sku}`, { carrier: "boxed" });
const box = NoPrice.defer({ sku: "tea" });
const EXACT = { name: "NoPrice", resolution: "exact", details: { sku: "tea" } };
const expectBox = (value) => expect([typeof value, inspect(value)]).toMatchObject(["object", EXACT]);

test.each([
  (x) => x + 1,
  (x) => `${x}`,
  (x) => x < 1,
  (x) => [1][x],
  (x) => isNaN(x),
  (x) => Math.max(x),
  (x) => x.toFixed(1),
  (x) => x.toLocaleString(),
  (x) => JSON.stringify({ x }),
  (x) => [...x],
  (x) => structuredClone([x]),
  (x) => ({ ...x }),
  (x) => Float64Array.of(x),
  unwrap,
  (x) => checked.add(1, x),
  (x) => arrays.checked.mul(Float64Array.of(1), x),
])("%s raises exactly", (use) => {
  expect(raised(() => use(box))).toMatchObject(EXACT);
});

test("it is safe to store, await, probe, compare and print", async () => {
  expect((await Promise.resolve(box)) === box).toBe(true);
  expect([box.$$typeof, box.then, box instanceof Number, Object.isFrozen(box)]).toEqual([
    undefined,
    undefined,
    true,
    true,
  ]);
  expect(show({ box })).toBe("{ box: [deferred NoPrice: no price for tea] }");
});

test("it is known to the library, and outlives the registry", () => {
  clear();
  expect([NoPrice.is(box), isException(box), unwrapOr(box, 0)]).toEqual([true, true, 0]);
  expect(inspectAll({ lines: [box] })).toMatchObject([{ path: ["lines", 0], exception: EXACT }]);
  expectBox(inspect(box).defer());
  expectBox(new NoPrice({ sku: "tea" }).defer());
  expect(inspectAt(NoPrice.poison(new Float32Array(1), { sku: "tea" }), 0)).toMatchObject(EXACT);
});

test("every deferring helper hands it on", () => {
  for (const [name, helper] of Object.entries(deferring)) {
    const result =
      name === "sumPrecise" ? helper([1, box]) : helper(...[box, 1, 2].slice(0, helper.length || 2));
    expect(result === box, name).toBe(true);
  }
});

test.each([Float64Array, Float32Array])(
  "an array takes it as an operand, and a reduction gives one: %o",
  (Type) => {
    const spoiled = arrays.deferring.add(Type.of(1, 2), box);
    expect(inspectAt(spoiled, 1)).toMatchObject(EXACT);
    expectBox(arrays.deferring.sum(spoiled, { carrier: "boxed" }));
    expectBox(arrays.deferring.quantile(Type.of(1), box));
    expect(inspectAt(arrays.replace(spoiled, NoPrice, box), 0)).toMatchObject(EXACT);
  },
);

test("snan/json keeps it a box, and can make one", () => {
  const text = stringify({ box });
  expectBox(parse(text).box);
  expectBox(parse(stringify(parse(text, { carrier: "number" })), { carrier: "boxed" }).box);
});

test("a ledger describes a box that is among the details", () => {
  const array = defineException("Outer", "outer").poison(new Float64Array(1), { box });
  expect(arrays.exportLedger(array).entries[0].details).toEqual({
    box: "[deferred NoPrice: no price for tea]",
  });
});

test("swallowed takes a box in the result for the exception", async () => {
  const priced = (x) => ({ total: Number.isNaN(x) ? box : x });
  expect(await swallowed(priced, 1)).toEqual([]);
});

test("defineException refuses a carrier that it does not know", () => {
  expect(() => defineException("Odd", "odd", { carrier: "box" })).toThrow(
    'carrier must be "number" or "boxed"',
  );
});
