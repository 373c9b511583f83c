import vm from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { defineException, inspectAll, unwrapAll } from "../../../src/core/index.js";
import { stringify } from "../../../src/json/index.js";
import { raised } from "../../support/values.js";

const Blank = defineException("Blank", (id) => `blank ${id}`);
const listed = (value) =>
  inspectAll(value).map(({ path, exception }) => [...path, exception.details ?? exception.name]);

test("it finds each carrier in each container, in order", () => {
  const narrow = new Float32Array(3);
  Blank.deferAt(narrow, 2, "f32");
  const key = { id: 1 };
  const value = {
    lines: [{ total: 1 }, { total: Blank.defer("number") }],
    mailer: Blank.deferObject("object"),
    narrow,
    map: new Map([[key, { at: Blank.defer("map") }]]),
    set: new Set(["a", Blank.deferObject("set")]),
    money: { cents: Number.NaN, toJSON: (name) => ({ [name]: Blank.defer("toJSON") }) },
    boxed: Object(Number.NaN),
    foreign: vm.runInNewContext("new Map([['k', new Set([NaN])]])"),
    unseen: [new Date(Number.NaN), Buffer.alloc(2), Object.create({ x: Number.NaN }), Infinity, () => {}],
  };
  expect(listed(value)).toEqual([
    ["lines", 1, "total", "number"],
    ["mailer", "object"],
    ["narrow", 2, "f32"],
    ["map", key, "at", "map"],
    ["set", 1, "set"],
    ["money", "money", "toJSON"],
    ["boxed", "UntaggedNaN"],
    ["foreign", "k", 0, "UntaggedNaN"],
  ]);
  expect(listed(Blank.defer("root"))).toEqual([["root"]]);
});

test("it finds the NaNs that JSON.stringify meets", () => {
  const values = [fc.constant(Number.NaN), fc.integer(), fc.string(), fc.constant(undefined)];
  fc.assert(
    fc.property(fc.anything({ values, withDate: true, withSparseArray: false }), (part) => {
      const value = [part, { again: part }];
      const keys = [];
      JSON.stringify(value, (key, item) => (Number.isNaN(item) ? void keys.push(key) : item));
      expect(inspectAll(value).map(({ path }) => String(path.at(-1)))).toEqual(keys);
    }),
  );
});

test("unwrapAll returns a healthy value, and raises the first exception with its path, also when hot", () => {
  const healthy = { lines: [{ total: 1.5 }] };
  for (let i = 0; i < 20_000; i++) {
    if (unwrapAll(healthy) !== healthy) expect.unreachable();
    if (i % 1000 > 0) continue;
    const error = raised(() =>
      unwrapAll({ lines: [{ total: 0.5 }, { total: Blank.defer(i) * 2 }], z: Number.NaN }),
    );
    expect(error).toMatchObject({ details: i, path: ["lines", 1, "total"], operation: "unwrapAll" });
    expect(error.stack.split("\n")[1]).toContain("inspect-all.test.js");
  }
});

test("it takes any depth, cycles and heavy sharing", () => {
  let deep = { last: Blank.defer("deep") };
  for (let i = 0; i < 100_000; i++) deep = [deep];
  expect(inspectAll(deep)[0].path).toHaveLength(100_001);

  const people = Array.from({ length: 40 }, () => ({}));
  for (const person of people) person.friends = [...people];
  people[39].age = Blank.defer("age");
  expect(inspectAll(people)).toHaveLength(1);

  let shared = { x: 1 };
  for (let i = 0; i < 80; i++) shared = [shared, shared];
  expect(inspectAll(shared)).toEqual([]);

  const loop = { toJSON: () => ({ loop, x: Blank.defer("loop") }) };
  expect(listed(loop)).toEqual([["x", "loop"]]);
});

test.each([
  [
    "toJSON",
    function next() {
      return { toJSON: () => [next()] };
    },
  ],
  [
    "a getter",
    function next() {
      return {
        get inner() {
          return next();
        },
      };
    },
  ],
  [
    "a proxy",
    function next() {
      return new Proxy({ inner: 0 }, { get: (_, key) => (key === "inner" ? next() : undefined) });
    },
  ],
])("levels that %s makes without end are refused", (_name, next) => {
  for (const walk of [inspectAll, stringify]) expect(() => walk(next())).toThrow(/made over 10000 levels/);
});

test("a subclass of a typed array has fields too, and only a real Number is one", () => {
  class Samples extends Uint8Array {
    mean = NaN;
  }
  const odd = [new Proxy(new Set([1]), {}), Object.create(Number.prototype), new Samples(2)];
  expect(inspectAll(odd).map(({ path }) => path)).toEqual([[2, "mean"]]);
});
