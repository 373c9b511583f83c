import fc from "fast-check";
import { afterEach, expect, test } from "vitest";
import { clear, configure, defineException, inspect, inspectAt } from "../../../src/core/index.js";

const define = (name) => defineException(name, "text", { stack: false });
const exactIn = (array) => Array.from(array.keys()).filter((i) => inspectAt(array, i).resolution === "exact");
function fill(Kind, length) {
  const array = new Float64Array(length);
  for (let i = 0; i < length; i++) Kind.deferAt(array, i, i);
  return array;
}

afterEach(() => {
  clear();
  configure({ capacity: 65_536 });
});

test("what stays exact is the latest of all, the latest of each kind, and the first eight of each", () => {
  const kinds = ["A", "B", "C"].map(define);
  const runs = fc.array(fc.tuple(fc.nat(2), fc.integer({ min: 1, max: 12 })), { maxLength: 10 });
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 9 }),
      fc.integer({ min: 1, max: 9 }),
      runs,
      (before, after, script) => {
        clear();
        configure({ capacity: before });
        const order = script.flatMap(([kind, count]) => Array(count).fill(kind));
        const array = new Float64Array(order.length);
        for (const [i, kind] of order.entries()) kinds[kind].deferAt(array, i, i);
        const count = (list, kind) => list.filter((one) => one === kind).length;
        const expected = (capacity) =>
          [...order.keys()].filter(
            (i) => count(order.slice(i), order[i]) <= capacity || count(order.slice(0, i), order[i]) < 8,
          );
        expect(exactIn(array)).toEqual(expected(before));
        configure({ capacity: after });
        expect(exactIn(array)).toEqual(expected(Math.min(before, after)));
      },
    ),
    { numRuns: 100 },
  );
});

test("a flood leaves another kind its latest 1,024", () => {
  const earlier = fill(define("Earlier"), 2000);
  fill(define("Flood"), 70_000);
  const exact = exactIn(earlier);
  expect([exact.length, exact[8]]).toEqual([8 + 1024, 2000 - 1024]);
});

test("past the bound on the whole, the kinds that hold most give way", () => {
  configure({ capacity: 1024 });
  const rare = fill(define("Rare"), 100);
  const floods = Array.from({ length: 80 }, (_, i) => fill(define(`Flood${i}`), 1024));
  expect(exactIn(rare)).toHaveLength(100);
  const kept = [floods[0], floods[40]].map((array) => exactIn(array).length);
  expect(Math.min(...kept)).toBeGreaterThan(700);
  expect(Math.max(...kept) * 80).toBeLessThan(65_536 + 1024 + 8 * 80);
});

test("origins that share their positions keep their own names", () => {
  const Kind = defineException("Placed", "text");
  class Shape {
    area() {
      return Kind.defer();
    }
  }
  class Circle extends Shape {}
  const named = (name) => ({ [name]: () => Kind.defer() })[name];
  const makers = [new Shape(), new Circle(), { area: named("first") }, { area: named("second") }];
  const before = Object.getOwnPropertyDescriptors(Error);
  for (let round = 0; round < 400; round++) {
    const tops = makers.map((maker) => inspect(maker.area()).origin.trim().split(" ")[1]);
    expect(tops).toEqual(["Shape.area", "Circle.area", "Object.first", "Object.second"]);
  }
  expect(Object.getOwnPropertyDescriptors(Error)).toEqual(before);
});
