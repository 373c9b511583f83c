import fc from "fast-check";
import { afterEach, describe, expect, test } from "vitest";
import * as arrays from "../../../src/array/index.js";
import {
  clear,
  collecting,
  configure,
  DivisionByZero,
  deferring,
  defineException,
  inspect,
  inspectAt,
  UntaggedNaN,
  unwrap,
} from "../../../src/core/index.js";
import { compile, evaluate as run } from "../../markers/marked.js";
import { raised } from "../../support/values.js";

const KINDS = ["Blank", "Corrupt", "Stale"].map((name) =>
  defineException(name, (cell) => `cell ${cell}`, { stack: false }),
);
const [Blank, Corrupt, Stale] = KINDS;
const Boxed = defineException("Boxed", "boxed", { carrier: "boxed" });
const failuresOf = (exception) => (exception ? [exception, ...exception.others] : []);
const cellsOf = (value) => failuresOf(inspect(value)).map(({ details }) => details);
const namesOf = (exception) => failuresOf(exception).map(({ name, resolution }) => `${name} ${resolution}`);

function column(Type, ...cells) {
  const array = new Type(cells.length);
  for (const [i, cell] of cells.entries()) {
    if (Array.isArray(cell)) cell[0].deferAt(array, i, cell[1]);
    else array[i] = cell;
  }
  return array;
}

function totalOf(count, make = (i) => Blank.defer(i)) {
  let total = 0;
  for (let i = 0; i < count; i++) total = collecting.add(total, make(i));
  return total;
}

afterEach(() => configure({ capacity: 65_536 }));

test("the result is the first failure, and lists the others in order, each once", () => {
  const [a, b] = [() => Blank.defer("a"), () => Corrupt.defer("b")].map((make) => Float64Array.of(make()));
  const total = collecting.max(collecting.mul(a[0], b[0]), 1, b[0], collecting.div(1, 0), a[0]);
  const error = raised(() => unwrap(total));
  expect([error instanceof Blank, Blank.is(total), Corrupt.is(total)]).toEqual([true, true, false]);
  expect([error.message, error.id, error.hasMore]).toEqual(["cell a", inspect(a[0]).id, false]);
  expect(namesOf(error)).toEqual(["Blank exact", "Corrupt exact", "DivisionByZero exact"]);
  expect(error.others.flatMap(({ others }) => others)).toEqual([]);
  expect(error.stack).toContain("Behind this result: 2 more");
  expect(error.toJSON().others.map(({ id }) => id)).toEqual(error.others.map(({ id }) => id));
  expect(inspect(deferring.mul(a[0], b[0])).others).toEqual([]);
  expect(inspect(NaN)).toMatchObject({ id: undefined, others: [], hasMore: false });
});

test("other arithmetic, and deferring again, hand the whole on", () => {
  const total = totalOf(3);
  const error = inspect(total);
  const narrow = arrays.deferring.mul(Float32Array.of(1), total);
  for (const again of [
    total * 2,
    deferring.add(total, Stale.defer()),
    error.defer(),
    error.deferObject(),
    narrow[0],
  ])
    expect(failuresOf(inspect(again)).map(({ id }) => id)).toEqual(failuresOf(error).map(({ id }) => id));
});

test("a result is a box where any operand is", () => {
  const total = collecting.add(Blank.defer(1), Boxed.defer(2));
  clear();
  expect([typeof total, cellsOf(total)]).toEqual(["object", [1, 2]]);
});

test.each([
  [1001, false],
  [1002, true],
  [50_000, true],
])("a total of %i failures lists the first 1,001, and knows a later kind", (count, hasMore) => {
  const expected = Array.from({ length: 1001 }, (_, i) => i);
  const make = (i) => (i === count - 1 ? Stale : Blank).defer(i);
  const cells = new Float64Array(count).map((_, i) => make(i));
  for (const total of [arrays.collecting.sum(cells), collecting.sumPrecise(cells), totalOf(count, make)]) {
    expect([cellsOf(total), inspect(total).hasMore]).toEqual([expected, hasMore]);
    const both = Float64Array.of(total, 5);
    expect(raised(() => arrays.checked.sum(both, { skip: [Blank] }))).toBeInstanceOf(Stale);
    expect(arrays.checked.sum(both, { skip: [Blank, Stale] })).toBe(5);
  }
});

test("a few failures that come again and again evict no earlier result", () => {
  configure({ capacity: 1000 });
  const earlier = totalOf(2);
  const rates = new Float64Array(20).map((_, i) => Stale.defer(i));
  const mean = arrays.collecting.mean(rates);
  expect(cellsOf(totalOf(50_000, (i) => rates[i % 20]))).toHaveLength(20);
  expect(cellsOf(totalOf(50_000, (i) => (i === 9 ? Blank.defer(i) : mean)))).toHaveLength(21);
  expect(cellsOf(earlier)).toEqual([0, 1]);
});

test("failures that are not exact count once for each kind, and a first one stays as little known", () => {
  const lost = column(Float64Array, [Blank, 1], [Blank, 2], NaN, NaN, 0);
  clear();
  Blank.deferAt(lost, 4, 3);
  const total = inspect(arrays.collecting.sum(lost));
  expect(namesOf(total)).toEqual(["Blank kind", "UntaggedNaN none", "Blank exact"]);
  expect([total.id, total.details]).toEqual([undefined, undefined]);
  expect(namesOf(inspect(collecting.add(NaN, lost[4])))).toEqual(["UntaggedNaN none", "Blank exact"]);
  expect(namesOf(inspect(collecting.add(NaN, 0 / 0)))).toEqual(["UntaggedNaN none"]);
});

test.each([
  ["clear()", Float64Array, clear],
  ["eviction", Float64Array, () => configure({ capacity: 1 }) ?? totalOf(9)],
  ["narrowing", Float32Array, () => {}],
])("%s loses only details", (_name, Type, lose) => {
  const row = Type.from(
    arrays.collecting.mul(column(Float64Array, [Blank], 2), column(Float64Array, [Corrupt], 3)),
  );
  lose();
  expect(namesOf(inspectAt(row, 0))).toEqual(["Blank kind", "Corrupt kind"]);
  expect(Corrupt.is(arrays.deferring.sum(row, { skip: [Blank] }))).toBe(true);
  expect(arrays.replace(row.slice(), Blank, 1)[0]).not.toBe(1);
  expect([...arrays.replace(row, [Corrupt, Blank], 1)]).toEqual([1, 6]);
});

describe("a reduction", () => {
  const cells = () => column(Float64Array, [Blank, 0], 1, [Corrupt, 2], [Blank, 3], [Stale, 4]);

  test.each(["sum", "sumPrecise", "mean", "min", "max", "median"])("%s names what is not skipped", (name) => {
    expect(cellsOf(arrays.collecting[name](cells()))).toEqual([0, 2, 3, 4]);
    expect(cellsOf(arrays.collecting[name](cells(), { skip: [Blank], carrier: "boxed" }))).toEqual([2, 4]);
    expect(arrays.collecting[name](cells(), { skip: KINDS })).toBe(1);
  });

  test("that has skipped everything gives those failures", () => {
    const blanks = column(Float64Array, [Blank, 0], [Blank, 1]);
    for (const name of ["mean", "min", "median"])
      expect(cellsOf(arrays.collecting[name](blanks, { skip: [Blank] }))).toEqual([0, 1]);
    expect(arrays.collecting.sum(blanks, { skip: [Blank] })).toBe(0);
    expect(() => arrays.deferring.mean(blanks, { skip: [Blank] })).toThrow(RangeError);
    expect(() => arrays.collecting.mean(new Float64Array(0))).toThrow(RangeError);
  });

  test("takes in a second operand, and the products that fail", () => {
    expect(cellsOf(arrays.collecting.quantile(cells(), Blank.defer("q"), { skip: [Blank] }))).toEqual([
      "q",
      2,
      4,
    ]);
    const [a, b] = [
      column(Float64Array, 1e300, [Blank, 1], 0),
      column(Float64Array, 1e300, [Stale, 2], Infinity),
    ];
    const names = (value) => failuresOf(inspect(value)).map(({ name }) => name);
    expect(names(arrays.collecting.dot(a, b))).toEqual(["Blank", "Overflow", "Stale", "InvalidOperation"]);
    expect(names(arrays.collecting.dot(a, b, { skip: KINDS }))).toEqual(["Overflow", "InvalidOperation"]);
    expect(names(arrays.collecting.axpy(1e300, a, column(Float64Array, [Stale], 0, 0))[0])).toEqual([
      "Stale",
      "Overflow",
    ]);
  });
});

test("two poisoned columns make one collection", () => {
  configure({ capacity: 100 });
  for (const Type of [Float64Array, Float32Array]) {
    const sum = arrays.collecting.add(Blank.poison(new Type(5000), 1), Corrupt.poison(new Type(5000), 2));
    expect(
      arrays.summarize(sum, { by: "occurrence" }).map(({ count, exception }) => [count, exception.details]),
    ).toEqual([
      [5000, 1],
      [5000, 2],
    ]);
  }
});

test("a summary by occurrence counts what each failure spoiled, most first", () => {
  const rate = Stale.defer("rate");
  const totals = arrays.collecting.mul(column(Float64Array, [Blank, "a"], 1, [Blank, "b"]), rate);
  const rows = arrays.summarize(totals, { by: "occurrence" });
  expect(
    rows.map(({ name, count, firstIndex, exception }) => [name, count, firstIndex, exception.details]),
  ).toEqual([
    ["Stale", 3, 0, "rate"],
    ["Blank", 1, 0, "a"],
    ["Blank", 1, 2, "b"],
  ]);
  expect([totals].map(arrays.summarize)[0].map(({ name, count }) => [name, count])).toEqual([
    ["Blank", 2],
    ["Stale", 1],
  ]);
  expect(() => arrays.summarize(totals, { by: "cell" })).toThrow('by must be "kind" or "occurrence"');
});

test("a summary and a message say when details were evicted", () => {
  const cells = new Float64Array(100_000);
  clear();
  for (let i = 0; i < cells.length; i++) Blank.deferAt(cells, i, i);
  const evicted = cells.length - 65_536 - 8;
  const advice = expect.stringContaining("configure({ capacity })");
  for (const by of ["kind", "occurrence"])
    expect(arrays.summarize(cells, { by })[0]).toMatchObject({ evicted, advice });
  expect(inspectAt(cells, 100).message).toEqual(advice);
  expect(arrays.summarize(cells.subarray(-5))[0]).not.toHaveProperty("evicted");
});

test("an id names one occurrence, shows nothing of its serial, and gives way to the user's", () => {
  const cells = new Float64Array(64).map(() => Blank.defer());
  const ids = [...cells, Boxed.defer(), Blank.deferObject(), new Blank().defer()].map(
    (value) => inspect(value).id,
  );
  expect(new Set(ids).size).toBe(ids.length);
  expect(inspect(cells[0]).id).toBe(ids[0]);
  for (const at of [0, 4, 8, 12])
    expect(new Set(ids.map((id) => id.slice(at, at + 4))).size).toBeGreaterThan(55);
  const error = Object.assign(inspect(totalOf(2)), { id: 7, others: "mine", hasMore: 1 });
  expect([{ ...error }, error.toJSON()]).toMatchObject(Array(2).fill({ id: 7, others: "mine", hasMore: 1 }));
  expect(cellsOf(error.defer())).toEqual([0, 1]);
});

describe("in a random formula", () => {
  const INPUTS = 6;
  const inputs = fc.array(fc.integer({ min: -2, max: KINDS.length - 1 }), {
    minLength: INPUTS,
    maxLength: INPUTS,
  });
  const { formula } = fc.letrec((tie) => ({
    formula: fc.oneof({ maxDepth: 4 }, fc.nat(INPUTS - 1), tie("step"), tie("step")),
    step: fc.oneof(
      fc.tuple(fc.constantFrom("add", "mul", "max", "hypot"), tie("formula"), tie("formula")),
      fc.tuple(fc.constantFrom("abs", "pole"), tie("formula")),
    ),
  }));
  const mirrored = (node) =>
    Array.isArray(node) ? [node[0], ...node.slice(1).reverse().map(mirrored)] : node;

  /** The failures that it should name: an input's index, or "pole" for each that is made on the way. */
  function expected(node, kinds) {
    if (!Array.isArray(node)) return kinds[node] < 0 ? [] : [node];
    const all = node.slice(1).flatMap((operand) => expected(operand, kinds));
    if (node[0] === "pole" && all.length === 0) return ["pole"];
    return all.filter((one, i) => one === "pole" || all.indexOf(one) === i);
  }

  const evaluate = (helpers, values) =>
    function value(node) {
      if (!Array.isArray(node)) return values[node]();
      const [name, a, b] = node;
      if (name === "pole") return helpers.div(value(a), 0);
      return (name === "max" ? (helpers.maximum ?? helpers.max) : helpers[name])(
        value(a),
        b === undefined ? b : value(b),
      );
    };

  function sourceOf(node) {
    if (!Array.isArray(node)) return `v[${node}]()`;
    const [a, b] = node.slice(1).map(sourceOf);
    return (
      { add: `(${a} + ${b})`, mul: `(${a} * ${b})`, pole: `(${a} / 0)` }[node[0]] ??
      `Math.${node[0]}(${[a, b].filter(Boolean)})`
    );
  }

  const held = (value) => () => value;
  const numbers = (kinds) => kinds.map((kind, i) => held(kind < 0 ? 1.5 : KINDS[kind].defer(i)));
  const boxes = (kinds) =>
    kinds.map((kind, i) =>
      held(
        kind < 0 ? 1.5 : arrays.deferring.sum(column(Float64Array, [KINDS[kind], i]), { carrier: "boxed" }),
      ),
    );
  const columns = (Type, kinds) =>
    kinds.map((kind, i) => held(column(Type, kind < 0 ? 1.5 : [KINDS[kind], i], ...Array(70).fill(1))));
  const marked = (options, node, values) =>
    run(compile(`collecting.operators(${options}); return ${sourceOf(node)};`), { v: values });

  test.each([
    ["numbers", (node, kinds) => inspect(evaluate(collecting, numbers(kinds))(node))],
    ["boxes", (node, kinds) => inspect(evaluate(collecting, boxes(kinds))(node))],
    ["operators", (node, kinds) => inspect(marked("", node, numbers(kinds)))],
    ["operators on boxes", (node, kinds) => inspect(marked('{ carrier: "boxed" }', node, boxes(kinds)))],
    [
      "f64 arrays",
      (node, kinds) => inspectAt(evaluate(arrays.collecting, columns(Float64Array, kinds))(node), 0),
    ],
    [
      "f32 arrays",
      (node, kinds) => inspectAt(evaluate(arrays.collecting, columns(Float32Array, kinds))(node), 0),
    ],
  ])("of %s, a result names its inputs' failures and those made on the way", (_name, exceptionOf) => {
    fc.assert(
      fc.property(formula, inputs, (node, kinds) => {
        const found = failuresOf(exceptionOf(node, kinds)).map((one) =>
          one instanceof DivisionByZero ? "pole" : one.details,
        );
        expect(found).toEqual(expected(node, kinds));
      }),
    );
  });

  test.each([Float64Array, Float32Array])(
    "skip does not depend on the order of operands, in a %o",
    (Type) => {
      fc.assert(
        fc.property(
          formula,
          inputs,
          fc.subarray([...KINDS, DivisionByZero, UntaggedNaN]),
          (node, kinds, skip) => {
            const left = expected(node, kinds).filter(
              (one) => !skip.includes(KINDS[kinds[one]] ?? DivisionByZero),
            );
            for (const written of [node, mirrored(node)]) {
              const result = evaluate(arrays.collecting, columns(Type, kinds))(written).subarray(0, 1);
              const found = failuresOf(inspect(arrays.deferring.sum(result, { skip })));
              expect(
                found.map((one) => (one instanceof DivisionByZero ? "pole" : one.details)).sort(),
              ).toEqual(left.toSorted());
            }
          },
        ),
      );
    },
  );
});
