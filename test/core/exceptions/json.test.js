import fc from "fast-check";
import { expect, test } from "vitest";
import { checked, defineException, inspect, inspectAt } from "../../../src/core/index.js";
import { raised } from "../../support/values.js";

const Fault = defineException("Fault", "it failed", { stack: false });
const written = (exception) => JSON.parse(JSON.stringify(exception));
const detailsAsJson = (details) => written(new Fault(details)).details;
const id = expect.stringMatching(/^[\da-f]{16}$/);
const fault = { id, name: "Fault", message: "it failed", resolution: "exact" };

test("an exception's JSON names it, and keeps the fields that were set on it", () => {
  const error = Object.assign(
    raised(() => checked.sub(Infinity, Infinity)),
    { request: 7 },
  );
  expect(written(error)).toEqual({
    name: "InvalidOperation",
    message: "sub(Infinity, Infinity) has no numeric result",
    resolution: "exact",
    details: { operation: "sub", operands: ["Infinity", "Infinity"] },
    origin: expect.stringContaining("json.test.js"),
    request: 7,
    id,
  });
  expect(written(inspectAt(Float64Array.of(1, NaN), 1))).toEqual({
    name: "UntaggedNaN",
    message: expect.stringContaining("unknown origin"),
    resolution: "none",
    index: 1,
  });
});

test("what JSON cannot hold is spelled out", () => {
  const shared = { n: 1 };
  const details = {
    numbers: [NaN, -Infinity, -0, 12n, undefined, null],
    map: new Map([[1, new Set([Infinity])]]),
    floats: Float32Array.of(1, NaN),
    dates: [new Date(0), new Date(NaN)],
    opaque: [Math.max, Symbol("s"), /a/g, Promise.resolve()],
    secret: { key: "hidden", toJSON: () => "redacted" },
    twice: [shared, shared],
    deferred: [Fault.defer(1), Fault.deferObject(2)],
    get broken() {
      throw new Error("no");
    },
    get worse() {
      throw Fault.deferObject();
    },
  };
  details.self = details;
  expect(detailsAsJson(details)).toEqual({
    numbers: ["NaN", "-Infinity", "-0", "12n", "[undefined]", null],
    map: { Map: [[1, { Set: ["Infinity"] }]] },
    floats: { Float32Array: [1, "NaN"] },
    dates: ["1970-01-01T00:00:00.000Z", "Invalid Date"],
    opaque: ["[function max]", "[Symbol(s)]", "[RegExp /a/g]", "[Promise]"],
    secret: "redacted",
    twice: [shared, shared],
    deferred: [
      { ...fault, details: 1 },
      { ...fault, details: 2 },
    ],
    broken: "[unreadable: no]",
    worse: "[unreadable: a function]",
    self: "[circular]",
  });
});

test("details that are a deferred object give its exception", () => {
  expect(detailsAsJson(Fault.deferObject(1))).toEqual({ ...fault, details: 1 });
});

test("the chain of causes is whole", () => {
  const root = Object.assign(new RangeError("root", { cause: 1n }), { code: "E1" });
  expect(written(inspect(Fault.defer(1, { cause: Fault.deferObject(2, { cause: root }) })))).toEqual({
    ...fault,
    details: 1,
    cause: {
      ...fault,
      details: 2,
      cause: { name: "RangeError", message: "root", stack: root.stack, cause: "1n", code: "E1" },
    },
  });
});

test("details without end are cut, and say so", () => {
  let doubling = [];
  for (let i = 0; i < 60; i++) doubling = [doubling, doubling];
  const endless = () => Object.defineProperty({}, "next", { get: endless, enumerable: true });
  expect(JSON.stringify(new Fault(doubling))).toContain("[Array of 2 items]");
  expect(JSON.stringify(new Fault(endless()))).toContain("[nested too deeply]");
  expect(detailsAsJson(new Float64Array(1e6))).toBe("[Float64Array of 1000000 items]");
});

test("any details give plain JSON data", () => {
  const anything = fc.anything({ withBigInt: true, withMap: true, withSet: true, withTypedArray: true });
  fc.assert(
    fc.property(anything, (details) => {
      const exception = new Fault(details);
      expect(written(exception)).toEqual(exception.toJSON());
    }),
  );
});
