import { inspect as show } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { exportLedger, importLedger, summarize, untag } from "../../src/array/index.js";
import { attempt, checked, clear, defineException, inspect, inspectAt } from "../../src/core/index.js";
import { parse, stringify } from "../../src/json/index.js";
import { arrayOfBits, bitsAt, raised } from "../support/values.js";

const Refused = defineException("Refused", ({ who }) => `refused ${who}`);
const Routine = defineException("Routine", ({ who }) => `skipped ${who}`, { stack: false });
const slotOf = (value) => new Float64Array(1).fill(value);
const errorOf = (value) => raised(() => checked.mul(value, 2));

const STEPS = {
  defer: (_, who) => Refused.defer({ who }),
  routine: (_, who) => Routine.defer({ who }),
  plain: () => Number("n/a"),
  narrow: (value) => Math.fround(value),
  attempt: (value) => attempt(() => checked.mul(value, 2)),
  cause: (value, who) => Refused.defer({ who }, { cause: value }),
  caught: (value, who) => Refused.defer({ who }, { cause: errorOf(value) }),
  wrapped: (value, who) => Routine.defer({ who }, { cause: new Error("wrapped", { cause: errorOf(value) }) }),
  details: (value, who) => Refused.defer({ who, value, error: errorOf(value) }),
  again: (value) => inspect(inspect(value).deferObject()).defer(),
  json: (value) => parse(stringify({ value })).value,
  ledger: (value) => importLedger(slotOf(value), exportLedger(slotOf(value)))[0],
};

function formsOf(value) {
  const error = errorOf(value);
  const options = { depth: null, showHidden: true };
  const stored = [];
  for (let { cause } = error; cause; cause = cause.cause) stored.push(cause.suspects);
  return [
    error.message,
    error.stack,
    JSON.stringify(error),
    show([error, stored, error.deferObject(), summarize(slotOf(value))], options),
    stringify({ value, error }),
    JSON.stringify(exportLedger(slotOf(value))),
  ].join("\n");
}

test("no text or stored form of an exception holds another customer's details", () => {
  let [withSuspects, withOwn] = [0, 0];
  const turn = fc.tuple(fc.nat(2), fc.constantFrom(...Object.keys(STEPS)));
  fc.assert(
    fc.property(fc.array(turn, { minLength: 2, maxLength: 12 }), (turns) => {
      const customers = [0, 1, 2].map((id) => ({ who: `customer#${id}`, value: slotOf(Number.NaN) }));
      for (const [id, step] of turns) {
        const { who, value } = customers[id];
        value[0] = STEPS[step](value[0], who);
        const named = formsOf(value[0]).match(/customer#\d/g) ?? [];
        expect(named.filter((name) => name !== who)).toEqual([]);
        withOwn += named.length > 0;
        withSuspects += inspect(value[0]).suspects.some(({ details }) => details.who !== who);
      }
    }),
    { numRuns: 150 },
  );
  expect(Math.min(withSuspects, withOwn)).toBeGreaterThan(100);
});

test("an error keeps its identity as a cause, and gives up its suspects", () => {
  Refused.defer({ who: "earlier" });
  const error = errorOf(Number.NaN);
  expect(error.suspects[0].details.who).toBe("earlier");
  expect(error.message).toContain("`suspects`");
  expect(inspect(Refused.defer({}, { cause: error })).cause).toBe(error);
  expect(error.suspects).toEqual([]);
});

test("an error does not keep its suspects from being cleared", () => {
  Refused.defer({ who: "earlier" });
  const error = errorOf(Number.NaN);
  clear();
  expect(error.suspects).toEqual([]);
});

test("untag leaves a forged payload nothing to find, and changes no other bit", () => {
  const theirs = bitsAt(Refused.poison(new Float64Array(1), { who: "other" }));
  const sent = arrayOfBits([1n << 63n, theirs, theirs | (1n << 63n), 0x7ffn << 52n]);
  expect(untag(sent.subarray(1))).toHaveLength(3);
  const plain = 0x7ff8n << 48n;
  expect([0, 1, 2, 3].map((i) => bitsAt(sent, i))).toEqual([1n << 63n, plain, plain, 0x7ffn << 52n]);
  const narrow = Refused.poison(new Float32Array(300), { who: "other" }).fill(1, 0, 299);
  expect(untag(narrow)).toBe(narrow);
  expect([narrow[0], bitsAt(narrow, 299), inspectAt(narrow, 299).resolution]).toEqual([
    1,
    0x7fc00000n,
    "none",
  ]);
  expect(() => untag([1])).toThrow("untag: array must be a Float64Array");
});

test("origins: false leaves out every stack, wherever an error stands", () => {
  const chatty = Object.assign(new Error("chatty"), {
    toJSON() {
      return { trace: this.stack };
    },
  });
  const inner = Refused.defer({ who: "inner", origin: "Paris" }, { cause: new TypeError("bad row") });
  const value = Refused.defer({ who: "me", chatty, nested: inner, error: errorOf(inner) }, { cause: inner });
  const texts = (options) => [
    stringify(value, options),
    stringify({ error: errorOf(value) }, options),
    stringify([chatty, inspect(value).deferObject()], options),
    JSON.stringify(exportLedger(slotOf(value), options)),
  ];
  for (const text of texts()) expect(text).toContain("privacy.test.js");
  for (const text of texts({ origins: false })) {
    expect(text).not.toMatch(/privacy\.test|node_modules/);
    expect(text).toMatch(/Paris.*bad row|bad row.*Paris/);
  }
  const back = inspect(parse(stringify(value, { origins: false })));
  expect([back.message, back.origin, back.cause.cause.stack]).toEqual([
    "refused me",
    undefined,
    "TypeError: bad row",
  ]);
  expect(() => stringify(1, { origins: "no" })).toThrow("stringify: origins must be true or false");
  expect([stringify([1], null, 2), ...[2].map(stringify), stringify(3, { other: 1 })]).toEqual([
    "[1]",
    "2",
    "3",
  ]);
});
