import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { afterEach, describe, expect, test } from "vitest";
import { exceptions, exportLedger, importLedger } from "../../../src/array/index.js";
import { checksumOf } from "../../../src/array/ledger/format.js";
import {
  clear,
  configure,
  DeferredException,
  defineException,
  InvalidOperation,
  inspectAt,
} from "../../../src/core/index.js";
import { registry } from "../../../src/core/registry/registry.js";
import { runModule } from "../../support/process.js";
import { bitsAt, raised } from "../../support/values.js";

const Fault = defineException("Fault", () => "worded here");
const throughJson = (ledger) => JSON.parse(JSON.stringify(ledger));
const hexOf = (array) => Buffer.from(array.buffer).toString("hex");
const arrayOf = (hex, Type = Float64Array) => new Type(Uint8Array.from(Buffer.from(hex, "hex")).buffer);

function carried(details, options) {
  const array = Fault.poison(new Float64Array(1), details, options);
  const ledger = throughJson(exportLedger(array));
  clear();
  return inspectAt(importLedger(array, ledger), 0);
}

afterEach(() => configure({ capacity: 65_536 }));

// Never regenerate these: they stand for what users have stored.
describe.each(readdirSync("test/array/stored"))("the stored sample %s", (name) => {
  const Sample = defineException("StoredSample", "the local wording");
  test.each([
    ["f64", Float64Array],
    ["f32", Float32Array],
  ])("opens whole, as %s", (type, Type) => {
    const { bytes, ledger } = JSON.parse(readFileSync(`test/array/stored/${name}`, "utf8"))[type];
    const found = [...exceptions(importLedger(arrayOf(bytes, Type), ledger))].map(
      ({ exception }) => exception,
    );
    expect(found.map(({ index, name, resolution }) => `${index} ${name} ${resolution}`)).toEqual([
      "1 StoredSample exact",
      "2 InvalidOperation exact",
      "3 StoredGone kind",
      "4 UntaggedNaN none",
      "5 StoredSample exact",
    ]);
    const details = {
      sensor: "roof",
      numbers: [NaN, -0, Infinity, 2n ** 70n, undefined],
      when: new Date(0),
      map: new Map([["k", new Set([1])]]),
      bytes: Uint8Array.of(1, 2),
      $: 1,
    };
    details.self = details;
    expect(found[0]).toBeInstanceOf(Sample);
    expect(found[0].details).toStrictEqual(details);
    expect(found[0]).toMatchObject({
      message: "sensor roof failed",
      origin: "    at measure (sample.js:4:6)",
      cause: new RangeError("too hot"),
    });
    expect([
      found[1] instanceof InvalidOperation,
      found[2] instanceof DeferredException,
      found[2].suspects,
    ]).toEqual([true, true, []]);
    expect(found[2].message).toMatch(/^gone; details unknown/);
  });
});

test("any details come back equal", () => {
  const anything = fc.anything({
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withTypedArray: true,
    key: fc.constantFrom("a", "$", "value", "__proto__", "10", "2"),
  });
  fc.assert(fc.property(anything, (details) => void expect(carried(details).details).toEqual(details)));
});

test("what cannot travel is described, and the rest is kept", () => {
  const deep = JSON.parse(`${"[".repeat(100)}${"]".repeat(100)}`);
  const shared = { n: 1 };
  const { details } = carried({
    get broken() {
      throw new Error("no");
    },
    deferred: Fault.deferObject(),
    fn: Math.max,
    symbol: Symbol("s"),
    promise: Promise.resolve(),
    huge: new Float64Array(1e6),
    pattern: /a/g,
    deep,
    z: shared,
    y: shared,
  });
  expect(details).toMatchObject({
    broken: "[unreadable: no]",
    deferred: "[deferred Fault: worded here]",
    fn: "[function max]",
    symbol: "[Symbol(s)]",
    promise: "[Promise]",
    huge: "[Float64Array of 1000000 items]",
    pattern: "[RegExp /a/g]",
    y: shared,
  });
  expect([details.y === details.z, details.deep.flat(Infinity)]).toEqual([true, ["[nested too deeply]"]]);
});

test("a cause that is a deferred exception keeps its kind and its own cause", () => {
  const { cause } = carried(
    {},
    { cause: Fault.defer({ id: 1 }, { cause: Object.assign(new TypeError("root"), { code: "E1" }) }) },
  );
  expect([cause instanceof Fault, cause.details, cause.cause instanceof TypeError, cause.cause.code]).toEqual(
    [true, { id: 1 }, true, "E1"],
  );
});

test("a local exception with the same bits is never confused, and a second import changes nothing", () => {
  const local = Fault.poison(new Float64Array(2), "local");
  const arrived = local.slice();
  const ledger = exportLedger(arrived);
  ledger.entries[0].details = "foreign";
  ledger.checksum = checksumOf(ledger);
  const once = hexOf(importLedger(arrived, ledger));
  expect([inspectAt(local, 0).details, inspectAt(arrived, 1).details]).toEqual(["local", "foreign"]);
  expect(hexOf(importLedger(arrived, throughJson(ledger)))).toBe(once);
  expect(bitsAt(arrived, 0)).toBe(bitsAt(arrived, 1));
});

test("a value that named nothing at home names nothing here", () => {
  const array = Fault.poison(new Float64Array(1), "local");
  const { stdout } = runModule(`import { exportLedger } from "snan/array";
    console.log(JSON.stringify(exportLedger(new Float64Array(BigUint64Array.of(${bitsAt(array)}n).buffer))))`);
  expect(inspectAt(importLedger(array, JSON.parse(stdout)), 0).resolution).toBe("none");
});

test("a ledger larger than the registry is imported whole", () => {
  const array = new Float64Array(100);
  for (let i = 0; i < 100; i++) Fault.deferAt(array, i, i);
  const ledger = exportLedger(array);
  configure({ capacity: 5 });
  expect([...exceptions(importLedger(array, ledger))].map(({ exception }) => exception.details)).toEqual([
    ...array.keys(),
  ]);
});

test("a ledger of over 10,000 kinds is read, and leaves tags for kinds yet to be defined", () => {
  const count = 10_050;
  const array = new Float64Array(count);
  for (let i = 0; i < count; i++) defineException(`Many${i}`, "text", { stack: false }).deferAt(array, i, i);
  const ledger = throughJson(exportLedger(array));
  for (const kind of ledger.kinds) kind.name += "Elsewhere";
  ledger.checksum = checksumOf(ledger);
  const { tags } = registry();
  const hidden = tags.kindTagsLeft - (4096 + 1000);
  tags.kindTagsLeft -= hidden;
  importLedger(array, ledger);
  expect(tags.kindTagsLeft).toBeGreaterThan(4000);
  tags.kindTagsLeft += hidden;
  const found = [0, 500, count - 1].map((index) => inspectAt(array, index));
  expect(found.map(({ name, message, details }) => [name, message, details])).toEqual([
    ["Many0Elsewhere", "text", 0],
    ["Many500Elsewhere", "text", 500],
    ["ImportedException", "text", count - 1],
  ]);
});

describe("a ledger that does not fit", () => {
  const original = Float64Array.of(1, 2, 3);
  const list = [1, new Map([[2n, NaN]])];
  const details = { list, error: new Error("e"), again: list };
  Fault.deferAt(original, 1, details, { cause: 1 });
  const ledger = exportLedger(original);

  function refusal(array, data) {
    const before = hexOf(array);
    const { message } = raised(() => importLedger(array, data));
    expect(hexOf(array)).toBe(before);
    return message;
  }

  test("is refused with the cause", () => {
    expect(refusal(original, JSON.stringify(ledger))).toContain("JSON.parse first");
    expect(refusal(original, null)).toBe("null is not a ledger");
    expect(refusal(original, { ...ledger, version: 2 })).toContain("newer than");
    expect(refusal(original, { ...ledger, entries: [] })).toContain("damaged: its checksum");
    expect(refusal(new Float32Array(3), ledger)).toContain("other data: 3 f64 values, not 3 f32");
    expect(refusal(original.slice().reverse().copyWithin(0, 1), ledger)).toContain(
      "other data: the NaNs differ",
    );
    expect(refusal(Fault.poison(original.slice(), {}).fill(1, 0, 1).fill(3, 2), ledger)).toContain(
      "other data",
    );
  });

  test("but the order of keys does not matter", () => {
    const reversed = JSON.parse(JSON.stringify(ledger), (_, value) =>
      value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value,
    );
    expect(inspectAt(importLedger(original.slice(), reversed), 1).details).toEqual(details);
  });

  test("any damage is refused; with its checksum mended, it is refused or imported soundly", () => {
    const slots = (holder) =>
      Object.keys(holder).flatMap((key) => [
        [holder, key],
        ...(Object(holder[key]) === holder[key] ? slots(holder[key]) : []),
      ]);
    const junk = fc.oneof(
      fc.jsonValue({ maxDepth: 2 }),
      fc.constantFrom(-1, 0, 1e99, "ref", "Map", "length", { $: "ref", value: 99 }, undefined),
    );
    fc.assert(
      fc.property(fc.nat(), junk, (choice, value) => {
        const damaged = throughJson(ledger);
        const [holder, key] = slots(damaged)[choice % slots(damaged).length];
        holder[key] = value;
        const stored = throughJson(damaged);
        fc.pre(JSON.stringify(stored) !== JSON.stringify(ledger));
        expect(refusal(original.slice(), stored)).toMatch(/ledger/);
        const array = original.slice();
        try {
          importLedger(array, { ...stored, checksum: checksumOf(stored) });
        } catch ({ message }) {
          expect([hexOf(array), message]).toEqual([hexOf(original), expect.stringMatching(/ledger/)]);
        }
        expect([array[0], array[2], typeof inspectAt(array, 1).stack]).toEqual([1, 3, "string"]);
      }),
      { numRuns: 2000 },
    );
  });
});
