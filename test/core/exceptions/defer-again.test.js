import { inspect as show } from "node:util";
import { expect, test } from "vitest";
import { deferring as arrays } from "../../../src/array/index.js";
import { carrierOf } from "../../../src/core/carriers/choice.js";
import { payloadOfObject } from "../../../src/core/carriers/convert.js";
import { occurrenceOfObject } from "../../../src/core/carriers/deferred-object.js";
import { payloadOfBits, payloadOfNumber } from "../../../src/core/carriers/slots.js";
import { exactException, observers, sources } from "../../../src/core/exceptions/resolve.js";
import {
  checked,
  clear,
  deferring,
  defineException,
  inspect,
  inspectAt,
  UntaggedNaN,
} from "../../../src/core/index.js";
import { arrayOfBits, bitsOf, raised } from "../../support/values.js";

const Lost = defineException("Lost", ({ id }) => `lost ${id}`);
const R_NA = 0x7ff80000000007a2n;
const known = ({ name, resolution, details, cause, origin }) => ({
  name,
  resolution,
  details,
  cause,
  origin,
});

function kindOnly() {
  const value = Lost.defer({ id: 0 });
  clear();
  return inspect(value);
}

const EXCEPTIONS = {
  caught: () => raised(() => checked.add(Lost.defer({ id: 1 }, { cause: "why" }), 1)),
  inspected: () => inspect(Lost.deferObject({ id: 2 })),
  constructed: () => new Lost({ id: 3 }, { cause: "why" }),
  fresh: () => raised(() => checked.div(1, 0)),
  "kind only": kindOnly,
  narrowed: () => inspect(Math.fround(Lost.defer({ id: 4 }))),
  untagged: () => inspectAt(arrayOfBits([R_NA]), 0),
};

const objectOfPayload = (payload) => carrierOf(payload, "object");

test.each(Object.keys(EXCEPTIONS))("an exception that is %s comes back as it was", (name) => {
  const exception = EXCEPTIONS[name]();
  clear();
  const object = exception.deferObject();
  const again = [
    inspect(exception.defer()),
    inspect(object),
    raised(() => object.size),
    raised(() => checked.add(1, object)),
    inspect(deferring.add(1, object)),
    inspectAt(arrays.add(new Float64Array(1), object), 0),
    inspectAt(arrays.add(new Float32Array(1), object), 0),
    inspect(objectOfPayload(payloadOfObject(object))),
  ];
  for (const other of again) {
    expect(known(other)).toEqual(known(exception));
    expect(other.constructor).toBe(exception.constructor);
  }
  expect(Lost.is(object)).toBe(exception instanceof Lost);
  expect(show(object)).toContain(`[deferred ${exception.name}: `);
  expect(new Lost({ object }).toJSON().details.object.resolution).toBe(exception.resolution);
});

test.each(Object.keys(EXCEPTIONS))("so does one that is %s and that an earlier release made", (name) => {
  const exception = EXCEPTIONS[name]();
  sources.delete(exception);
  expect(known(inspect(exception.defer()))).toEqual(known(exception));
  expect(known(inspect(exception.deferObject()))).toEqual(known(exception));
});

test("an earlier release, which takes every object for exact, still says no more than is known", () => {
  for (const exception of [kindOnly(), inspect(NaN)]) {
    const seen = exactException(occurrenceOfObject(exception.deferObject()), {});
    expect(known(seen)).toEqual(known(exception));
    expect(seen).toBeInstanceOf(exception.constructor);
  }
});

test("an untagged NaN keeps its bits, and says how to find its birth", () => {
  const exception = EXCEPTIONS.untagged();
  expect(exception).toBeInstanceOf(UntaggedNaN);
  expect(bitsOf(exception.defer())).toBe(R_NA);
  expect(payloadOfObject(exception.deferObject()).bits).toBe(R_NA);
  expect(inspect(NaN).message).toContain("`snan run` finds its birth");
});

test("an object keeps one NaN until the registry lets go of it", () => {
  const object = Lost.deferObject({ id: 5 });
  const { bits } = payloadOfObject(object);
  expect(payloadOfObject(object).bits).toBe(bits);
  expect(payloadOfObject(objectOfPayload(payloadOfBits(bits, false))).bits).toBe(bits);
  clear();
  expect(inspectAt(arrayOfBits([payloadOfObject(object).bits]), 0).details).toEqual({ id: 5 });
});

test("changing the carrier is no use of a NaN", () => {
  const heard = [];
  observers.raised = (payload) => heard.push(payload);
  const object = objectOfPayload(payloadOfNumber(NaN));
  show(object);
  const before = heard.length;
  raised(() => `${object}`);
  observers.raised = undefined;
  expect([before, heard.length]).toEqual([0, 1]);
});

test("the object can be awaitable", async () => {
  const exception = new Lost({ id: 6 });
  expect(Lost.is(await exception.deferObject({ awaitable: true }))).toBe(true);
  await expect((async () => exception.deferObject())()).rejects.toBeInstanceOf(Lost);
  expect(() => exception.deferObject({ awaitable: 1 })).toThrow("awaitable must be true or false");
});
