import { expect, test } from "vitest";
import { exportLedger, importLedger } from "../../src/array/index.js";
import { deferring, defineException, inspect, inspectAt, Overflow } from "../../src/core/index.js";
import { parse, stringify } from "../../src/json/index.js";
import { runModule } from "../support/process.js";

const fromElsewhere = (source) =>
  runModule(`import { defineException as define, deferring } from "snan"; import { stringify } from "snan/json";
    console.log(stringify((() => { ${source} })()));`).stdout;
const classOf = (value) => inspect(value).constructor;

test("in one thread, even kinds that are defined alike stay apart, in every stored form", () => {
  const kinds = [1, 2, 3].map(() => defineException("Alike", ({ id }) => `number ${id}`));
  for (const Kind of kinds) {
    const array = Kind.poison(new Float32Array(1), { id: 1 }, { cause: Kind.defer({ id: 2 }) });
    for (const copy of [parse(stringify(array)), importLedger(array.slice(), exportLedger(array))]) {
      expect(inspectAt(copy, 0).constructor).toBe(Kind);
      expect(inspectAt(copy, 0).cause.constructor).toBe(Kind);
    }
  }
});

test("another process's kinds are known by their messages, in whatever order they were defined", () => {
  const Sensor = defineException("Missing", "sensor offline");
  const Price = defineException("Missing", "no price");
  const text = fromElsewhere(
    'return ["no price", "sensor offline", "no stock"].map((text) => define("Missing", text).deferObject(7));',
  );
  const [price, sensor, stock] = parse(text);
  expect([classOf(price), classOf(sensor)]).toEqual([Price, Sensor]);
  expect([Price, Sensor]).not.toContain(classOf(stock));
  expect(inspect(stock)).toMatchObject({ name: "Missing", message: "no stock", details: 7 });
  const Stock = defineException("Missing", "no stock");
  expect(classOf(parse(stringify(stock)))).toBe(Stock);
});

test("where the kind cannot be known, none is chosen", () => {
  const kinds = [1, 2].map(() => defineException("Vague", "vague"));
  const Only = defineException("Pair", "one of two");
  const text = fromElsewhere(`define("Pair", "one of two");
    return [define("Vague", "vague").deferObject(), define("Pair", "the other").deferObject()];`);
  for (const value of parse(text)) expect([...kinds, Only]).not.toContain(classOf(value));
});

test("a kind that each side defines once may be reworded", () => {
  const Late = defineException("Late", ({ days }) => `${days} days late`);
  expect(classOf(parse(fromElsewhere('return define("Late", "late").deferObject();')))).toBe(Late);
});

test("a user's kind and a built-in one of its name never take each other's exceptions", () => {
  const text = fromElsewhere('return { own: define("Overflow", "tank").defer(), sum: deferring.exp(1000) };');
  const withoutIds = text.replace(/,"id":"[^"]*"/g, "");
  for (const { own, sum } of [text, withoutIds].map((one) => parse(one)))
    expect([Overflow.is(own), Overflow.is(sum), inspect(own).message]).toEqual([false, true, "tank"]);
  const Tank = defineException("Overflow", "tank");
  for (const { own, sum } of [text, withoutIds].map((one) => parse(one)))
    expect([Tank.is(own), Overflow.is(sum)]).toEqual([true, true]);
  expect(Overflow.is(parse(stringify(deferring.exp(1000))))).toBe(true);
});
