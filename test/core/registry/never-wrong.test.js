import fc from "fast-check";
import { afterEach, expect, test } from "vitest";
import { fromBits, quiet, toBits } from "../../../src/bits/index.js";
import { kindOfClass } from "../../../src/core/exceptions/define.js";
import {
  clear,
  configure,
  defineException,
  inspect,
  inspectAt,
  UntaggedNaN,
} from "../../../src/core/index.js";
import { registry } from "../../../src/core/registry/registry.js";
import { Ring } from "../../../src/core/registry/ring.js";
import { hashName } from "../../../src/core/registry/tags.js";
import { runModule } from "../../support/process.js";
import { arrayOfBits, bitsAt, bitsOf } from "../../support/values.js";

const { tags, core } = registry();
const define = (name) => defineException(name, ({ id }) => `number ${id}`, { stack: false });
const read = (bits) => inspectAt(arrayOfBits([bits]), 0);
const narrowed = (bits, format) => bitsOf(fromBits(toBits(fromBits(bits), format), format));

function clashingNames(prefix) {
  const seen = new Map();
  for (let i = 0; ; i++) {
    const tag = core.wasm.kindTag(hashName(`${prefix}${i}`, 0));
    if (seen.has(tag)) return [seen.get(tag), `${prefix}${i}`];
    seen.set(tag, `${prefix}${i}`);
  }
}

afterEach(() => configure({ capacity: 65_536 }));

test("whatever happens to a value, it gives its own exception, its own kind, or none", () => {
  const kinds = ["Twin", "Twin", "Other", ...clashingNames("Clash")].map(define);
  const damage = {
    quiet: (bits) => quiet(bits),
    negate: (bits) => bits ^ (1n << 63n),
    f32: (bits) => narrowed(bits, "f32"),
    f16: (bits) => narrowed(bits, "f16"),
    bf16: (bits) => narrowed(bits, "bf16"),
  };
  const step = fc.record({
    Kind: fc.constantFrom(...kinds),
    Type: fc.constantFrom(Float64Array, Float32Array),
    trips: fc.array(fc.constantFrom(...Object.keys(damage)), { maxLength: 2 }),
    event: fc.constantFrom("none", "none", "none", "clear", "shrink", "grow", "last serial", "no f32 tags"),
  });
  const seen = new Set();
  let id = 0;
  fc.assert(
    fc.property(fc.array(step, { minLength: 1, maxLength: 40, size: "max" }), (steps) => {
      configure({ capacity: 8 });
      const values = steps.map(({ Kind, Type, trips, event }) => {
        const { slotTagsLeft } = tags;
        if (event === "clear") clear();
        if (event === "shrink" || event === "grow") configure({ capacity: event === "grow" ? 13 : 1 });
        if (event === "last serial")
          kindOfClass(Kind).lease.issued = Math.max(kindOfClass(Kind).lease.issued, tags.serialsPerTag - 1);
        if (event === "no f32 tags") tags.slotTagsLeft = 0;
        const details = { id: id++ };
        const slot = Kind.poison(new Type(1), details);
        if (event === "no f32 tags") tags.slotTagsLeft = slotTagsLeft;
        expect(inspectAt(slot, 0)).toBeInstanceOf(Kind);
        return { Kind, details, bits: trips.reduce((bits, trip) => damage[trip](bits), bitsOf(slot[0])) };
      });
      for (const { Kind, details, bits } of values) {
        const exception = read(bits);
        seen.add(exception.resolution);
        expect(exception).toBeInstanceOf(exception.resolution === "none" ? UntaggedNaN : Kind);
        expect(exception.details).toBe(exception.resolution === "exact" ? details : undefined);
      }
    }),
  );
  expect([...seen].sort()).toEqual(["exact", "kind", "none"]);
});

test("the ring finds exactly what a list of the latest entries would", () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 9 }),
      fc.uniqueArray(fc.nat(200), { size: "medium" }),
      (capacity, keys) => {
        const ring = new Ring(capacity);
        const payload = (key) => [1 + (key % 3), key];
        for (const key of keys) ring.add(...payload(key), key, undefined);
        const found = keys.filter((key) => ring.find(...payload(key))?.details === key);
        expect(found).toEqual(keys.slice(-capacity));
      },
    ),
  );
});

test("eviction keeps the first few and the most recent, and the kind of the rest", () => {
  configure({ capacity: 10 });
  const Kind = define("Evicted");
  const array = new Float64Array(30);
  for (let id = 0; id < 30; id++) Kind.deferAt(array, id, { id });
  const resolutions = () => Array.from(array, (_, i) => inspectAt(array, i).resolution[0]).join("");
  expect(resolutions()).toBe("e".repeat(8) + "k".repeat(12) + "e".repeat(10));
  expect(inspectAt(array, 10)).toMatchObject({ suspects: [], message: expect.stringContaining("evicted") });
  clear();
  expect(resolutions()).toBe("k".repeat(30));
});

test("a narrowed value lists its kind's latest occurrences, as guesses", () => {
  const Kind = define("Narrowed");
  const value = Kind.defer({ id: 1 });
  Kind.defer({ id: 2 });
  define("Unrelated").defer({ id: 3 });
  const exception = inspect(Math.fround(value));
  expect(exception).toMatchObject({
    name: "Narrowed",
    resolution: "kind",
    details: undefined,
    origin: undefined,
  });
  expect(exception.suspects.map(({ details }) => details.id)).toEqual([2, 1]);
  expect(exception.message).toContain("guesses");
});

test("serials skip 0 and R's word, wrap, and never repeat", () => {
  const { serialAt, ordinalOfSerial } = core.wasm;
  const ordinals = [0, 1952, 1953, tags.serialsPerTag - 1];
  expect(ordinals.map((ordinal) => serialAt(ordinal))).toEqual([1, 1953, 1955, 2 ** 29 - 1]);
  expect(ordinals.map((ordinal) => ordinalOfSerial(serialAt(ordinal)))).toEqual(ordinals);
  expect(serialAt(tags.serialsPerTag)).toBe(1);
  const Kind = define("Spent");
  kindOfClass(Kind).lease.issued = tags.serialsPerTag - 1;
  const [last, next] = [1, 2].map((id) => bitsOf(Kind.defer({ id })));
  expect(quiet(next) >> 29n).not.toBe(quiet(last) >> 29n);
  expect([read(last).details.id, read(next).details.id]).toEqual([1, 2]);
});

test("tags are distinct, and none has its low 13 bits zero", () => {
  const count = core.wasm.TAGS_PER_RANGE.value;
  const all = new Set();
  for (let i = 0; i < count; i++) all.add(core.wasm.kindTag(i)).add(core.wasm.slotTag(i));
  expect(all.size).toBe(2 * count);
  expect([...all].filter((tag) => tag >= 2 ** 18 || tag % 2 ** 13 === 0)).toEqual([]);
});

function bitsFromAnotherProcess(names) {
  const { stdout } = runModule(`import { defineException } from "snan";
    const kinds = ${JSON.stringify(names)}.map((name) => defineException(name, "text"));
    console.log(kinds.map((Kind) => new BigUint64Array(Kind.poison(new Float64Array(1)).buffer)[0]).join())`);
  return stdout.trim().split(",").map(BigInt);
}

test("another process's value gives its kind, also for clashing names defined in the other order", () => {
  const [a, b] = clashingNames("Far");
  const early = bitsAt(define(a).poison(new Float64Array(1), { id: 1 }));
  define(b);
  const names = (patterns) => patterns.map((bits) => `${read(bits).name} ${read(bits).resolution}`);
  expect(names(bitsFromAnotherProcess([b, a, "Undefined"]))).toEqual([
    `${b} kind`,
    `${a} kind`,
    "UntaggedNaN none",
  ]);
  expect(names(bitsFromAnotherProcess([b]))).toEqual(["UntaggedNaN none"]);
  expect(names([early])).toEqual([`${a} exact`]);
});

test("a name's tag is part of the format", () => {
  const bits = bitsAt(define("MissingPrice").poison(new Float64Array(1), {}));
  expect(Number((bits >> 29n) & 0x3ffffn)).toBe(54015);
});

test.each([
  [0x7ff8000000000000n, "the canonical NaN"],
  [0x7ff00000000007a2n, "R's NA"],
  [0xfff80000000007a2n, "R's NA"],
  [0x7ff0007a000007a2n, "haven's tagged NA(z)"],
  [0x7ff4000000000000n, "C++'s signaling_NaN()"],
  [0xffffffffffffffffn, "an all-ones fill"],
  [0xfff7fffffff7ffffn, "V8's array hole"],
  [0x7ff8000000000001n, "Go's math.NaN()"],
])("the foreign pattern %s is untagged, and named %s", (bits, name) => {
  define("Recent").defer({ id: 0 });
  expect(read(bits)).toMatchObject({
    name: "UntaggedNaN",
    resolution: "none",
    message: expect.stringContaining(name),
  });
  expect(read(bits).suspects.length > 0).toBe(name === "the canonical NaN");
});
