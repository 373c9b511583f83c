import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { defineException, inspect, inspectAt } from "../../src/core/index.js";
import { registry } from "../../src/core/registry/registry.js";
import { hashName } from "../../src/core/registry/tags.js";
import { parse } from "../../src/json/index.js";
import { raised } from "../support/values.js";

const wording = vi.fn(() => "worded here");
const Own = defineException("Own", wording, { stack: false });
const FIRST = { $: "deferred", value: 0 };
const entry = (fields) => ({ kind: 0, message: "theirs", details: null, ...fields });
const textOf = (fields) =>
  JSON.stringify({
    format: "snan-json",
    version: 1,
    value: FIRST,
    kinds: [{ name: "Own" }],
    origins: [],
    exceptions: [entry()],
    ...fields,
  });
const withDetails = (details) => textOf({ exceptions: [entry({ details })] });

test("no message function runs, no prototype changes, and no control character is printed", () => {
  const evil = JSON.parse('{"__proto__":{"$":"object","value":{"polluted":1}}}');
  const message = "\u001b[2Jgone";
  const data = parse(textOf({ value: [evil, FIRST], exceptions: [entry({ details: evil, message })] }));
  const exception = inspect(data[1]);
  for (const object of [data[0], exception.details])
    expect([object.polluted, Object.keys(object)]).toEqual([undefined, ["__proto__"]]);
  expect(exception.message).toBe("\\u001b[2Jgone");
  expect(raised(() => parse(message)).message).not.toContain("\u001b");
  expect(wording).not.toHaveBeenCalled();
});

test.each(
  [
    [/version 2, which is newer/, textOf({ version: 2 })],
    [/its version/, textOf({ version: "1" })],
    [/its value/, textOf({ value: undefined })],
    [/a reference/, textOf({ value: { $: "deferred", value: "length" } })],
    [/exception 0/, textOf({ exceptions: [entry({ kind: 1 })] })],
    [/exception 0/, textOf({ exceptions: [entry({ message: undefined })] })],
    [/a number/, textOf({ value: { $: "number", value: "" } })],
    [/a date/, withDetails({ $: "Date", value: [] })],
    [/an element/, withDetails({ $: "Int8Array", value: [[]] })],
    [/10000 digits/, withDetails({ $: "bigint", value: "1".repeat(10_001) })],
    [/262144 exceptions/, textOf({ exceptions: Array(2 ** 18 + 1).fill({}) })],
    [/500 levels/, withDetails("deep").replace('"deep"', "[".repeat(5000) + "]".repeat(5000))],
    [/134217728 characters/, " ".repeat(2 ** 27 + 1)],
    [/needs a string/, null],
  ].map(([cause, text]) => ({ cause, text })),
)("refuses with $cause", ({ cause, text }) => {
  expect(() => parse(text)).toThrow(cause);
});

test("refuses a wrong option", () => {
  expect(() => parse("1", { carrier: "slot" })).toThrow(/"number" or "object"/);
  expect(() => parse("1", { carier: "object" })).toThrow(/no option "carier"/);
});

test("a damaged text is read, or refused by a check that names the part", () => {
  const stored = readFileSync(new URL("stored/format-1.json", import.meta.url), "utf8");
  const places = (json) =>
    typeof json === "object" ? Object.keys(json).flatMap((key) => [[json, key], ...places(json[key])]) : [];
  fc.assert(
    fc.property(
      fc.nat(),
      fc.oneof(fc.jsonValue(), fc.constantFrom(undefined, FIRST, "ref", "Map")),
      (pick, junk) => {
        const damaged = JSON.parse(stored);
        const all = places(damaged);
        const [holder, key] = all[pick % all.length];
        holder[key] = junk;
        try {
          parse(JSON.stringify(damaged));
        } catch (error) {
          expect(error.message).toMatch(/^the text (is damaged: .*malformed|has version)/);
        }
      },
    ),
    { numRuns: 2000 },
  );
});

test("a stranger's name contests no tag", () => {
  const { core, kindsByName } = registry();
  const { lease } = kindsByName.get("Own");
  let n = 0;
  while (core.wasm.kindTag(hashName(`Clash${n}`, 0)) !== lease.tag) n++;
  expect(inspect(parse(textOf({ kinds: [{ name: `Clash${n}` }] }))).name).toBe(`Clash${n}`);
  expect(lease.contested).toBe(false);
});

test("many texts take a bounded part of the thread, and evict none of its own", () => {
  const local = registry();
  // The first few of a kind are never evicted, and so would prove nothing.
  for (let i = 0; i < 20; i++) Own.defer();
  const own = Own.defer("mine");
  const { kindTagsLeft, slotTagsLeft } = local.tags;
  const exceptions = Array(50).fill(entry({ details: "x".repeat(200) }));
  const references = exceptions.map((_, value) => ({ $: "deferred", value }));
  const value = [references, { $: "Float32Array", value: references }];
  const read = (i) => parse(textOf({ kinds: [{ name: `Stranger${i}` }], exceptions, value }));
  const first = read(0);
  for (let i = 1; i < 2000; i++) read(i);
  const last = read(2000);
  expect(kindTagsLeft - local.tags.kindTagsLeft).toBeLessThanOrEqual(1025);
  expect(slotTagsLeft - local.tags.slotTagsLeft).toBeLessThanOrEqual(8192);
  expect([local.capacity, inspect(own).details]).toEqual([65_536, "mine"]);
  const said = [inspect(first[0][0]), inspect(last[0][0]), inspectAt(last[1], 0)];
  expect(said.map(({ name, resolution }) => `${name} ${resolution}`)).toEqual([
    "Stranger0 kind",
    "ImportedException exact",
    "ImportedException kind",
  ]);
});
