import { inspect as print } from "node:util";
import { expect, test, vi } from "vitest";
import { classify } from "../../../src/bits/index.js";
import {
  attempt,
  checked,
  configure,
  DeferredException,
  defineException,
  inspect,
  inspectAt,
  isException,
  unwrap,
  unwrapOr,
} from "../../../src/core/index.js";
import { bitsAt, raised } from "../../support/values.js";

const Missing = defineException("Missing", ({ sku }) => `no price for ${sku}`);

test("an exception has its details, and both stacks start at the user's frame", () => {
  const price = () => Missing.defer({ sku: "A-17" });
  const total = () => checked.mul(price() * 3 + 5, 1.2);
  const error = raised(total);
  expect(error).toBeInstanceOf(Missing);
  expect(error).toBeInstanceOf(DeferredException);
  expect(error).toBeInstanceOf(Error);
  expect(error).toMatchObject({
    message: "no price for A-17",
    details: { sku: "A-17" },
    operation: "mul",
    suspects: [],
  });
  expect(error.origin).toMatch(/^ +at price /);
  expect(error.stack).toMatch(/^Missing: no price for A-17\n +at total .*\n {2}Deferred:\n +at price /s);
});

test("a slot holds a signalling NaN in the documented layout", () => {
  const wide = bitsAt(Missing.poison(new Float64Array(1), {}));
  const narrow = bitsAt(Missing.poison(new Float32Array(1), {}));
  expect([classify(wide), classify(narrow, "f32")]).toEqual(["signalingNaN", "signalingNaN"]);
  expect([wide >> 47n, narrow >> 18n]).toEqual([0b0_11111111111_0_0101n, 0b0_11111111_0_0101n]);
});

test("the message function runs only when the text is needed", () => {
  const message = vi.fn(() => "text");
  const Lazy = defineException("Lazy", message, { stack: false });
  const value = Lazy.defer();
  expect([isException(value), Lazy.is(value), Missing.is(value), unwrapOr(value, 0)]).toEqual([
    true,
    true,
    false,
    0,
  ]);
  expect(message).not.toHaveBeenCalled();
  expect(inspect(value)).toMatchObject({ message: "text", origin: undefined, operation: undefined });
});

test("a message function that throws, or consumes a NaN, loses nothing", () => {
  const Broken = defineException("Broken", (details) => details.absent.field);
  expect(raised(() => unwrap(Broken.defer({ id: 1 })))).toMatchObject({
    name: "Broken",
    details: { id: 1 },
    message: expect.stringContaining("the message function of Broken threw: Cannot read"),
  });
  const Recursive = defineException("Recursive", () => `${unwrap(NaN)}`);
  expect(inspect(Recursive.defer()).message).toContain("threw: a NaN of unknown origin");
});

test("ordinary values pass through", () => {
  for (const value of [0, Infinity, "NaN", undefined, null, {}, () => {}]) {
    expect([isException(value), Missing.is(value), inspect(value)]).toEqual([false, false, undefined]);
    expect([unwrap(value), unwrapOr(value, 1)]).toEqual([value, value]);
  }
  expect(inspectAt(Float32Array.of(1), 0)).toBeUndefined();
});

test("causes", () => {
  const thrown = new SyntaxError("bad");
  const failed = attempt(() => {
    throw thrown;
  });
  expect(inspect(failed + 1).cause).toBe(thrown);
  expect(inspect(failed).message).toBe("SyntaxError: bad");
  expect(attempt(() => 4)).toBe(4);
  expect(inspect(Missing.defer({}, { cause: failed })).cause.cause).toBe(thrown);
  expect("cause" in inspect(Missing.defer({}))).toBe(false);
});

test("a kind can be thrown directly", () => {
  const build = () => new Missing({ sku: "B" }, { cause: 1 });
  expect(build()).toMatchObject({
    name: "Missing",
    message: "no price for B",
    resolution: "exact",
    cause: 1,
  });
  expect(build().stack).toMatch(/^Missing: no price for B\n +at build /);
});

test("a deferred object prints its story", () => {
  const object = Missing.deferObject({ sku: "C" });
  expect(print({ object })).toBe("{ object: [deferred Missing: no price for C] }");
  expect(raised(() => object.total).operation).toBe("get total");
});

test("bad input is named, and changes nothing", () => {
  const array = Float64Array.of(1, 2);
  const detached = new Float64Array(2);
  structuredClone(detached.buffer, { transfer: [detached.buffer] });
  const before = Missing.defer({ sku: "kept" });
  const cases = [
    ...[-1, 2, 0.5, NaN].map((index) => [
      () => Missing.deferAt(array, index, {}),
      RangeError,
      `index ${index} is not in`,
    ]),
    [() => inspectAt(array, "0"), TypeError, 'index "0"'],
    [() => Missing.deferAt([1], 0, {}), TypeError, "not a plain array"],
    [() => Missing.poison(new Int32Array(1), {}), TypeError, "not an Int32Array"],
    [() => Missing.poison(detached, {}), TypeError, "detached"],
    [() => inspectAt(detached, 0), TypeError, "detached"],
    ...[0, -1, 1.5, NaN, Infinity, 2 ** 24 + 1].map((capacity) => [
      () => configure({ capacity }),
      RangeError,
      `not ${capacity}`,
    ]),
    [() => configure({ capacity: "9" }), TypeError, 'not "9"'],
    [() => configure({ capasity: 9 }), TypeError, 'no option "capasity"'],
    [() => configure(9), TypeError, "must be an object"],
    [() => defineException("", "x"), TypeError, "name must be"],
    [() => defineException("X"), TypeError, "message must be"],
    [() => defineException("X", "x", { stack: "no" }), TypeError, "stack must be"],
    [() => attempt(3), TypeError, "must be a function"],
  ];
  for (const [act, Type, text] of cases) {
    expect(act).toThrow(Type);
    expect(act).toThrow(text);
  }
  expect([...array]).toEqual([1, 2]);
  expect(inspect(before).details).toEqual({ sku: "kept" });
});
