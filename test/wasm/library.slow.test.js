import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checked, defineException, inspect, inspectAt } from "../../src/core/index.js";
import { link } from "../../src/wasm/index.js";
import { isBinary, OPERATIONS } from "../../src/wasm/operations.js";
import { compileAssembly, instantiate } from "../support/compile.js";
import { raised } from "../support/values.js";

const OutOfRange = defineException("OutOfRange", ({ x, limit }) => `${x} is above ${limit}`);
const imports = () => ({ snan: link({ 1: { kind: OutOfRange, fields: ["x", "limit"] } }) });
const HEAD =
  'import { checked, classify, defer, defer32, Format, getPayload, isException, setPayloadSignaling, unwrap } from "snan/assembly";';
const helpers = OPERATIONS.slice(1);
const arityOf = (name) => (name === "clamp" ? 3 : 1 + isBinary(OPERATIONS.indexOf(name)));

test("the module has the helpers that TypeScript has", () => {
  expect([...helpers, "sumPrecise"].sort()).toEqual(Object.keys(checked).sort());
});

describe.each([
  ["f64", "defer", (x) => x],
  ["f32", "defer32", Math.fround],
])("checked, on %s at -O3", async (type, defer, round) => {
  const exportsFor = (name) => {
    const call = (operand) => `f64(checked.${name}(${["a", "b", "c"].slice(0, arityOf(name)).map(operand)}))`;
    return `export function ${name}_(a: ${type}, b: ${type}, c: ${type}): f64 { return ${call((x) => x)}; }
      export function ${name}_at(position: i32, other: ${type}): f64 {
        return ${call((_, i) => `position == ${i} ? ${defer}(1, ${i}, 9) * 2 + 1 : other`)}; }`;
  };
  const wasm = instantiate(
    (await compileAssembly(HEAD + helpers.map(exportsFor).join("\n"))).bytes,
    imports(),
  );
  const operand = fc
    .oneof(
      fc.double({ noNaN: true }),
      fc.float({ noNaN: true }),
      fc.constantFrom(0, -0, 1, -1, 0.5, -65519, Infinity, -Infinity),
    )
    .map(round);

  function outcome(run) {
    try {
      return { value: Number(run()) };
    } catch ({ name, details, operation }) {
      return { name, details, operation };
    }
  }

  test.each(helpers)("%s fails as in TypeScript", (name) => {
    fc.assert(
      fc.property(fc.array(operand, { minLength: arityOf(name), maxLength: arityOf(name) }), (operands) => {
        let expected = outcome(() => checked[name](...operands));
        if (Number.isFinite(expected.value) && !Number.isFinite(round(expected.value))) {
          expected = { name: "Overflow", details: { operation: name, operands }, operation: name };
        }
        const actual = outcome(() => wasm[`${name}_`](...operands));
        if (!("value" in expected) || !Number.isFinite(expected.value)) expect(actual).toEqual(expected);
        // The two maths libraries may differ in the last place.
        else
          expect(Math.abs(actual.value - round(expected.value))).toBeLessThanOrEqual(
            Math.abs(expected.value) * 1e-6 + 1e-44,
          );
      }),
    );
  });

  test.each(helpers)("%s raises a payload in any position", (name) => {
    for (let position = 0; position < arityOf(name); position++) {
      for (const other of [0, 1, Infinity]) {
        expect(outcome(() => wasm[`${name}_at`](position, other))).toEqual({
          name: "OutOfRange",
          details: { x: position, limit: 9 },
          operation: name,
        });
      }
    }
  });
});

const SOURCE = `${HEAD}
  const CELL = memory.data(16, 8);
  export function cell(): usize { return CELL; }
  export function bounded(x: f64): f64 { return x > 10 ? defer(1, x, 10) : x; }
  export function constant(): f64 { return unwrap(-Math.sqrt(defer(1, 11, 10) * 1.0 + 0.0) / 2); }
  export function coded(code: i32): f64 { return unwrap(defer(code, 3)); }
  export function narrow(): void { store<f32>(CELL, defer32(1, 12, 10) * 3); }
  export function scaleCell(): bool { store<f64>(CELL, load<f64>(CELL) * 3 + 1); return isException(load<f64>(CELL)); }
  export function consumeCell(): f64 { return checked.max(1, load<f64>(CELL)); }
  export function bits(): i64 { return getPayload(setPayloadSignaling(5)) + classify(0x7e00, Format.F16); }`;

describe.each([[["-O3", "--runtime", "stub"]], [["-O3", "--debug", "--runtime", "stub"]], [["--debug"]]])(
  "a module built with %j",
  async (flags) => {
    const { bytes } = await compileAssembly(SOURCE, flags);
    const wasm = instantiate(bytes, imports());

    test("defers, and no payload is folded away, cold or hot", () => {
      expect(wasm.bounded(3)).toBe(3);
      for (let x = 11; x < 30_000; x++) {
        const value = wasm.bounded(x);
        if (x % 1000 === 11) expect(inspect(value).details).toEqual({ x, limit: 10 });
      }
      expect(raised(wasm.constant)).toMatchObject({ message: "11 is above 10", operation: "unwrap" });
      wasm.narrow();
      expect(inspectAt(new Float32Array(wasm.memory.buffer, wasm.cell(), 1), 0).details).toEqual({
        x: 12,
        limit: 10,
      });
      expect(wasm.bits()).toBe(6n);
    });

    test("carries an exception from TypeScript through its arithmetic", () => {
      const cell = new Float64Array(wasm.memory.buffer, wasm.cell(), 1);
      const details = { x: "from the host" };
      OutOfRange.deferAt(cell, 0, details);
      expect(wasm.scaleCell()).toBe(1);
      expect(inspectAt(cell, 0).details).toBe(details);
      expect(raised(wasm.consumeCell).details).toBe(details);
    });

    test("has codes of its own, and names an unknown one", () => {
      const Other = defineException("Other", "other");
      const second = instantiate(bytes, { snan: link({ 1: { kind: Other } }) });
      expect([raised(() => wasm.coded(1)).name, raised(() => second.coded(1)).name]).toEqual([
        "OutOfRange",
        "Other",
      ]);
      expect(raised(() => wasm.coded(-7))).toMatchObject({
        name: "UnknownCode",
        message: expect.stringContaining("code -7"),
        details: { code: -7, a: 3, b: 0 },
      });
    });

    test.runIf(flags.includes("--debug"))("starts both stacks at the user's function", () => {
      expect(inspect(wasm.bounded(11)).origin).toMatch(/^ +at user\/bounded /);
      expect(raised(wasm.constant).stack).toMatch(/\n +at user\/constant .*Deferred:\n +at user\/constant /s);
    });
  },
);

test("the library allocates nothing, and needs no memory", async () => {
  const { bytes } = await compileAssembly(
    `${HEAD} export function f(x: f64): f64 { return unwrap(checked.div(defer(1), x)); }`,
  );
  expect(instantiate(bytes, imports()).memory.buffer.byteLength).toBe(0);
});

test("a garbage-collected instance stays usable after any number of throws", async () => {
  const source = `${HEAD}
    const kept = [1.5, 2.5];
    export function mean(count: i32): f64 {
      const values = new Float64Array(count).fill(kept[1]);
      const mean = checked.div(values.reduce<f64>((a, b) => a + b, 0), f64(count));
      return mean + values.slice(0)[0];
    }`;
  const wasm = instantiate((await compileAssembly(source, ["-O3"])).bytes, imports());
  const names = new Set();
  for (let i = 0; i < 20_000; i++) names.add(raised(() => wasm.mean(0)).name);
  expect([[...names], wasm.mean(100)]).toEqual([["InvalidOperation"], 5]);
});

test("a throw that an import catches leaves the outer call's objects alive", async () => {
  const source = `${HEAD}
    declare function visit(): void;
    export function inner(depth: i32): f64 {
      const values = new Float64Array(8).fill(9);
      return (depth ? inner(depth - 1) : checked.div<f64>(1, 0)) + values.slice(0)[0];
    }
    export function outer(): f64 {
      const values = new Float64Array(8).fill(2.5);
      visit();
      __collect();
      for (let i = 0; i < 5000; i++) new Float64Array(8).fill(9);
      return values[7];
    }`;
  // Enough throws to fill more than half of the shadow stack.
  const visit = () => Array.from({ length: 120 }, () => raised(() => wasm.inner(10)));
  const wasm = instantiate((await compileAssembly(source, ["--debug"])).bytes, {
    ...imports(),
    user: { visit },
  });
  expect([wasm.outer(), wasm.outer()]).toEqual([2.5, 2.5]);
});

test("outermost says no where it cannot see the whole stack, and leaves Error as it was", async () => {
  const source =
    '@external("snan", "outermost") declare function ask(): i32; export function f(): i32 { return ask(); }';
  const wasm = instantiate((await compileAssembly(source)).bytes, imports());
  const settings = () => [Error.stackTraceLimit, Error.prepareStackTrace];
  const before = settings();
  expect([wasm.f(), link().outermost(), settings()]).toEqual([1, 0, before]);
  Object.defineProperty(Error, "stackTraceLimit", { writable: false });
  const answer = wasm.f();
  Object.defineProperty(Error, "stackTraceLimit", { writable: true });
  expect(answer).toBe(0);
});

test("integer operands are refused at compile time", async () => {
  await expect(
    compileAssembly(`${HEAD} export function f(x: i32): i32 { return checked.div(x, 2); }`),
  ).rejects.toThrow("take f64 or f32");
});

test.each([
  [null, "needs a plain object"],
  [{ one: { kind: OutOfRange } }, 'the code "one" is not a 32-bit integer'],
  [{ [2 ** 31]: { kind: OutOfRange } }, "not a 32-bit integer"],
  [{ 1: OutOfRange }, "code 1 needs { kind }"],
  [{ 1: { kind: RangeError } }, "a class from defineException"],
  [{ 1: { kind: OutOfRange, fields: ["a", "b", "c"] } }, "at most two names"],
  [{ 1: { kind: OutOfRange, fields: ["a", "a"] } }, "one field twice"],
])("link refuses %j", (table, text) => {
  expect(() => link(table)).toThrow(text);
});
