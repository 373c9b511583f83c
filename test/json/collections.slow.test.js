// Collected values and ids, through ledgers and `snan/json`.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import * as arrays from "../../src/array/index.js";
import { clear, collecting, defineException, inspect, inspectAt } from "../../src/core/index.js";
import { parse, stringify } from "../../src/json/index.js";
import { output } from "../support/process.js";
import { previousRelease } from "../support/release.js";

const [Blank, Corrupt] = ["Blank", "Corrupt"].map((name) =>
  defineException(name, ({ cell }) => `cell ${cell}`),
);
const failuresOf = (exception) => [exception, ...exception.others];
const storyOf = (exception) => ({
  hasMore: exception.hasMore,
  failures: failuresOf(exception).map(({ name, resolution, details, id, origin, cause }) => [
    name,
    resolution,
    details,
    id,
    origin,
    cause,
  ]),
});

/** A pair, an evicted pair, an inexact and an untagged first, a flood that ends in another kind, and a single one. */
function samples(Type) {
  const lost = Blank.defer({ cell: "lost" });
  const evicted = collecting.add(lost, Corrupt.defer({ cell: "lost" }));
  clear();
  const corrupt = Corrupt.defer({ cell: "b" }, { cause: "why" });
  const flood = new Float64Array(1100).map((_, cell) => (cell < 1099 ? Blank : Corrupt).defer({ cell }));
  const values = new Type(6);
  const put = (index, value) => arrays.deferring.mul(Type.of(1), value, values.subarray(index, index + 1));
  put(0, collecting.add(Blank.defer({ cell: "a" }, { cause: 1 }), corrupt));
  put(1, evicted);
  put(2, collecting.add(lost, corrupt));
  put(3, collecting.add(NaN, corrupt));
  put(4, arrays.collecting.sum(flood));
  put(5, corrupt);
  return values;
}

const throughLedger = (values) => {
  const ledger = JSON.parse(JSON.stringify(arrays.exportLedger(values)));
  return () => arrays.importLedger(values.slice(), ledger);
};
const throughJson = (values) => {
  const text = stringify(values);
  return () => parse(text);
};

describe.each([
  ["a ledger", throughLedger],
  ["snan/json", throughJson],
])("%s", (_name, send) => {
  test.each([Float64Array, Float32Array])(
    "carries every failure, its id and all the kinds, in a %o",
    (Type) => {
      const values = samples(Type);
      const stories = (array) => Array.from(array.keys(), (i) => storyOf(inspectAt(array, i)));
      const [before, receive] = [stories(values), send(values)];
      clear();
      const received = receive();
      expect(stories(received)).toEqual(before);
      for (let i = 0; i < values.length; i++)
        expect(inspect(arrays.collecting.sum(received.subarray(i, i + 1), { skip: [Blank] })).name).toBe(
          i === 3 ? "UntaggedNaN" : "Corrupt",
        );
    },
  );

  test("keeps one failure one, also when it comes home", () => {
    const cells = Blank.poison(new Float64Array(1), { cell: "a" });
    const [price, tax] = [2, 3].map((k) => send(arrays.collecting.mul(cells, k))());
    const sum = arrays.collecting.add(arrays.collecting.add(price, tax), cells);
    expect(storyOf(inspectAt(sum, 0))).toEqual(storyOf(inspectAt(cells, 0)));
    expect(arrays.summarize(Float64Array.of(price[0], tax[0], cells[0]), { by: "occurrence" })).toMatchObject(
      [{ count: 3 }],
    );
  });
});

test("snan/json carries a collected box, and an exception that is a cause", () => {
  const box = arrays.collecting.sum(samples(Float64Array).subarray(0, 3), { carrier: "boxed" });
  const read = parse(stringify({ box, outer: Blank.defer({ cell: "c" }, { cause: box }) }));
  expect(typeof read.box).toBe("object");
  for (const exception of [inspect(read.box), inspect(read.outer).cause])
    expect(storyOf(exception)).toEqual(storyOf(inspect(box)));
  expect(Object.keys(inspect(read.outer).cause)).toEqual(["resolution", "details"]);
});

test("an imported id never leads to a local occurrence's details", () => {
  const secret = Blank.defer({ cell: "secret" });
  const envelope = JSON.parse(stringify(Blank.defer({ cell: "forged" })));
  envelope.exceptions[0].id = inspect(secret).id;
  const forged = parse(JSON.stringify(envelope));
  expect(
    stringify([forged, inspect(forged), collecting.add(forged, 1), inspect(forged).defer()]),
  ).not.toContain("secret");
  expect(inspect(parse(stringify({ secret, forged })).forged).details).toEqual({ cell: "forged" });
});

test.each([
  [{ collections: [{ failures: [] }] }, "its list of collections"],
  [{ collections: [{ failures: [0, 9] }] }, "its list of collections"],
  [{ collections: [{ failures: [0], more: 1 }] }, "its list of collections"],
  [{ collections: [] }, "a reference to an exception"],
  [{ exceptions: Array(2).fill({ kind: 0, message: "", details: 1, id: "\u001b[2J" }) }, "exception 0"],
])("%j is refused", (change, part) => {
  const envelope = JSON.parse(stringify(collecting.add(Blank.defer({}), Blank.defer({}))));
  expect(() => parse(JSON.stringify({ ...envelope, ...change }))).toThrow(`${part} is malformed`);
});

test("text that names ever more sets of kinds runs out of tags for them, and then nothing is skipped", () => {
  const kinds = Array.from({ length: 14 }, (_, i) => defineException(`Kind${i}`, "it failed"));
  const envelope = JSON.parse(stringify(Float64Array.from(kinds, (kind) => kind.defer())));
  envelope.collections = Array.from({ length: 2 ** 13 }, (_, bits) => ({
    failures: [13, ...kinds.keys()].filter((i) => i === 13 || (bits >> i) & 1),
  }));
  envelope.value.value = envelope.collections.map((_, collection) => ({
    $: "deferred",
    value: 13,
    collection,
  }));
  const values = parse(JSON.stringify(envelope));
  expect(arrays.checked.sum(values.subarray(0, 1000), { skip: kinds })).toBe(0);
  expect(inspect(arrays.deferring.sum(values.subarray(-1), { skip: kinds })).name).toBe("TooManyKinds");
});

test("the latest release reads the first failure of each", { timeout: 180_000 }, () => {
  const values = samples(Float64Array);
  const entry = (name) => JSON.stringify(pathToFileURL(join(previousRelease(), `dist/esm/${name}/index.js`)));
  const program = `import { inspectAt } from ${entry("core")}; import { importLedger } from ${entry("array")};
    import { parse } from ${entry("json")}; import { readFileSync } from "node:fs";
    const { bytes, ledger, text } = JSON.parse(readFileSync(0, "utf8"));
    const read = [importLedger(new Float64Array(Uint8Array.from(bytes).buffer), ledger), parse(text)];
    console.log(JSON.stringify(read.map((array) => Array.from(array.keys(), (i) => {
      const { name, resolution, details } = inspectAt(array, i);
      return { name, resolution, details };
    }))));`;
  const input = JSON.stringify({
    bytes: [...new Uint8Array(values.buffer)],
    ledger: arrays.exportLedger(values),
    text: stringify(values),
  });
  const firsts = Array.from(values.keys(), (i) => {
    const { name, resolution, details } = inspectAt(values, i);
    return { name, resolution, details };
  });
  expect(JSON.parse(output(process.execPath, ["--input-type=module", "-e", program], { input }))).toEqual([
    firsts,
    firsts,
  ]);
});
