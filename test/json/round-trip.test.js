import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { attempt, clear, defineException, inspect, inspectAt } from "../../src/core/index.js";
import { parse, stringify } from "../../src/json/index.js";
import { bitsOf } from "../support/values.js";

const Fault = defineException("Fault", (details) => `fault ${details?.id}`);
const known = (e) => [e.name, e instanceof Fault, e.resolution, e.message, e.details, e.cause, e.origin];
const trip = (value, options) => parse(stringify(value), options);

const key = fc.oneof(fc.string(), fc.constantFrom("$", "value", "format", "__proto__", "toJSON"));
const trees = (leaf) =>
  fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 4 },
      leaf,
      fc.array(tie("tree"), { maxLength: 4 }),
      fc.dictionary(key, tie("tree"), { maxKeys: 4, noNullPrototype: true }),
    ),
  })).tree;

test("plain data is written as JSON.stringify writes it, and read as JSON.parse reads it", () => {
  const odd = fc.constantFrom(
    undefined,
    -0,
    Symbol.iterator,
    () => 1,
    new Map([[1, 2]]),
    Object(1),
    Object("a"),
    Uint8Array.of(1),
    new Error("e"),
    { toJSON: (name) => name },
  );
  fc.assert(
    fc.property(trees(fc.oneof(fc.jsonValue(), fc.date(), odd)), (value) => {
      const text = JSON.stringify([value]);
      expect(stringify([value])).toBe(text);
      expect(parse(text)).toEqual(JSON.parse(text));
      expect(JSON.stringify([trip([value, NaN])[0]])).toBe(text);
    }),
  );
});

test("numbers of every sort, and data that looks like the format, come back as they were", () => {
  const lookalike = fc.constantFrom("deferred", "snan-json", JSON.parse(stringify([NaN])), {
    $: "ref",
    value: 0,
  });
  const leaf = fc.oneof(
    fc.double(),
    fc.constantFrom(NaN, Infinity),
    lookalike,
    fc.float32Array(),
    fc.float64Array(),
  );
  fc.assert(fc.property(trees(leaf), (value) => void expect(trip([value, NaN])[0]).toEqual(value)));
  for (const value of [JSON.parse(stringify([NaN])), { format: "snan-json", version: 9 }])
    expect(trip(value)).toEqual(value);
});

test("every carrier keeps all that is known", () => {
  const data = trees(
    fc.oneof(fc.string(), fc.double(), fc.bigInt(), fc.date(), fc.constant(new Set([undefined]))),
  );
  fc.assert(
    fc.property(data, data, fc.constantFrom(undefined, "number", "object"), (details, cause, carrier) => {
      const given = [{ id: 1, details }, { cause }];
      const sent = {
        number: Fault.defer(...given),
        object: Fault.deferObject(...given),
        floats: [Float64Array, Float32Array].map((Type) => Fault.poison(new Type(2), ...given)),
      };
      const all = ({ number, object, floats }) =>
        [inspect(number), inspect(object), ...floats.map((array) => inspectAt(array, 1))].map(known);
      const [expected, text] = [all(sent), stringify(sent)];
      clear();
      const got = parse(text, { carrier });
      expect(all(got)).toEqual(expected);
      expect(typeof got.number).toBe(carrier === "object" ? "function" : "number");
      expect(typeof got.object).toBe(carrier === "number" ? "number" : "function");
    }),
    { numRuns: 40 },
  );
});

test("payloads stay in arrays, fields and details, also when hot", () => {
  const inner = Fault.deferObject({ id: 1 });
  const text = stringify({ list: [1.5, inner], x: inner, outer: Fault.deferObject([1.5, inner]) });
  for (let round = 0; round < 20_000; round++) {
    const { list, x, outer } = parse(text, { carrier: "number" });
    if (round % 500) continue;
    expect([inspect(x).resolution, inspect(outer).resolution]).toEqual(["exact", "exact"]);
    expect(bitsOf(list[1])).toBe(bitsOf(x));
    expect(bitsOf(inspect(outer).details[1])).toBe(bitsOf(x));
  }
});

test("no exception comes back better known than it was", () => {
  const evicted = Fault.defer({ id: 1 });
  clear();
  const sent = {
    evicted,
    held: inspect(evicted).deferObject(),
    plain: NaN,
    none: inspect(NaN).deferObject(),
  };
  for (const carrier of [undefined, "number", "object"]) {
    const got = trip(sent, { carrier });
    const said = Object.keys(sent).map(
      (name) => `${inspect(got[name]).name} ${inspect(got[name]).resolution}`,
    );
    expect(said).toEqual(["Fault kind", "Fault kind", "UntaggedNaN none", "UntaggedNaN none"]);
  }
});

test("details may hold their own exception, long lists and errors", () => {
  const row = { long: Array(150_000).fill(1), url: new URL("https://example.com/") };
  row.price = Fault.defer(row);
  const { details } = inspect(trip(row).price);
  expect([details.long.length, details.url]).toEqual([150_000, "https://example.com/"]);
  expect(inspect(details.price).details).toBe(details);
  expect(inspect(trip(attempt(() => BigInt(0.5)))).cause).toBeInstanceOf(RangeError);
});

test("what cannot be written whole is refused, and the deepest that is written is read", () => {
  const nest = (levels, leaf) => (levels ? { $: nest(levels - 1, leaf) } : leaf);
  const cycle = {};
  cycle.self = cycle;
  expect(() => stringify(cycle)).toThrow(/cycle, at key "self"/);
  expect(() => stringify({ n: 1n })).toThrow(/bigint, at key "n"/);
  expect(() => stringify({ m: new Map([["a", { b: NaN }]]) })).toThrow(/Map or Set at key "m"/);
  expect(() => stringify(Fault.defer({ job: Promise.resolve() }))).toThrow(/\[Promise\]/);
  expect(() => stringify(nest(501, NaN))).toThrow(/500 levels/);
  expect(() => stringify(Fault.defer(nest(501, 1)))).toThrow(/too deeply/);
  expect(trip(nest(500, Infinity))).toEqual(nest(500, Infinity));
  expect(inspect(trip(Fault.defer(nest(500, 1)))).details).toEqual(nest(500, 1));
});

const stored = new URL("stored/", import.meta.url);

test.each(readdirSync(stored))("the stored text %s is read", (name) => {
  const data = parse(readFileSync(new URL(name, stored), "utf8"));
  expect(known(inspect(data.number))).toEqual([
    "Fault",
    true,
    "exact",
    "as stored",
    { id: 7n, on: new Date(0) },
    new RangeError("why"),
    "    at read (sensors.js:3:9)",
  ]);
  expect([typeof data.object, inspect(data.object).name, inspect(data.object).resolution]).toEqual([
    "function",
    "Elsewhere",
    "kind",
  ]);
  expect([data.floats.constructor, data.floats[0], inspectAt(data.floats, 1).message]).toEqual([
    Float32Array,
    1.5,
    "as stored",
  ]);
  expect(data.plain).toEqual({ $: [NaN, -Infinity] });
});

test("plain data may be nested deeper than calls can be", () => {
  let deep = 1;
  for (let i = 0; i < 50_000; i++) deep = { a: [deep] };
  expect(stringify(deep)).toBe(`${'{"a":['.repeat(50_000)}1${"]}".repeat(50_000)}`);
});
