import { describe, expect, test } from "vitest";
import { defineException } from "../../src/core/index.js";
import Markers from "../../src/hosts/asc/index.js";
import { link } from "../../src/wasm/index.js";
import { compileAssembly, instantiate } from "../support/compile.js";

const Missing = defineException("Missing", "missing");
const HEAD = 'import { checked, defer, defer32, deferring, unchecked, unwrap } from "snan/assembly";';
const compile = async (source, flags = []) => (await compileAssembly(HEAD + source, flags, [Markers])).bytes;
const load = async (source, flags) =>
  instantiate(await compile(source, flags), { snan: link({ 1: { kind: Missing } }) });

function outcome(run) {
  try {
    return run();
  } catch (error) {
    return error.name;
  }
}

// Each is a function's body, in which `x` has the type `T`.
const returning = (expressions) => expressions.map((expression) => `return f64(${expression});`);
const USES = [
  ...returning(["x < 1", "x <= x", "x > 0.5", "<T>2 >= x", "<i32>x", "x as u8", "i64(x * 2)", "<usize>(x)"]),
  ...returning([
    "x.toString().length",
    `\`\${x}\`.length`,
    `\`a\${x}b\${1}c\${x}\`.length`,
    "Math.imul(x, 2)",
  ]),
  "const a: T[] = [1, x]; return a.join().length;",
  `const a: Array<T[] | null> = [null, [x]]; return \`\${a}\`.length;`,
  `const a = new Row<T>(); a.push(x); return \`\${a}\`.length;`,
  "const a = new Int32Array(1); a[0] = <i32>x; return a[0];",
  "const a = new Int32Array(1), b: T[] = [x]; a.set(b); return a[0];",
  "const a: T[] = [x, 1]; return a.sort()[0];",
  "const a: T[] = [x, 1]; return a.sort((p, q) => i32(p - q))[0];",
];
const UNARY =
  "abs acos acosh asin asinh atan atanh cbrt ceil cos cosh exp expm1 floor log log10 log1p log2 round sign sin sinh sqrt tan tanh trunc".split(
    " ",
  );
const STEPS = [
  "x + 1",
  "x - 1",
  "x * 0.1",
  "x / 3",
  "x % 2",
  "x ** 0",
  "-x",
  "min(x, 2)",
  "max<T>(2, x)",
  "sqrt(x)",
  "copysign<T>(2, x)",
  "M.pow(x, 0)",
  "M.hypot(x, Infinity)",
  "M.max(M.min(x, 2), 1)",
  "M.atan2(x, 2)",
  "y++",
  "--y",
  "y *= 2",
  "a[i++] += x",
  "unchecked(a[0] /= x)",
  "box.value -= x",
  ...UNARY.map((name) => `M.${name}(${name === "acosh" ? "x + 1" : "x"})`),
];
const SAFE = returning(["x == x", "x != 1", "isNaN(x)", "!x", "<bool>x", "isFinite(+x)", "x ? 1 : 2"]);

describe.each([
  ["f64", "defer", "Math", ["-O1"]],
  ["f32", "defer32", "Mathf", []],
])("on %s", async (type, defer, math, flags) => {
  const step = (code) =>
    `let y = x, i = 0; const a: T[] = [1, 1], box = new Box<T>(); const r = ${code.replaceAll("M.", `${math}.`)};
    reached = true; return f64(unwrap(r)) + f64(i);`;
  const bodies = [...USES, ...SAFE, ...STEPS.map(step)];
  const MARKERS = {
    bare: "",
    uses: "checked.uses();",
    operators: "checked.operators();",
    deferring: "deferring.operators();",
  };
  const functions = Object.entries(MARKERS).flatMap(([mode, marker]) =>
    bodies.map(
      (body, i) => `function generic_${mode}${i}<T>(x: T): f64 { ${marker} ${body} }
      export function ${mode}${i}(tagged: bool): f64 { reached = false; return generic_${mode}${i}<${type}>(tagged ? ${defer}(1) : 0.75); }`,
    ),
  );
  const wasm = await load(
    `export let reached = false; class Row<T> extends Array<T> {} class Box<T> { value: T = 1; } ${functions.join("\n")}`,
    flags,
  );
  const run = (mode, body, tagged) => outcome(() => wasm[mode + bodies.indexOf(body)](tagged));

  test.each(["uses", "operators", "deferring"])(
    "under %s, numbers give the same values, and uses raise",
    (mode) => {
      for (const body of bodies)
        expect(run(mode, body, false), body).toBe(wasm[`bare${bodies.indexOf(body)}`](false));
      // `imul` gives a float, so there is a NaN to defer.
      for (const body of USES.filter((one) => mode !== "deferring" || !one.includes("imul")))
        expect(run(mode, body, true), body).toBe("Missing");
      for (const body of SAFE) expect(run(mode, body, true), body).toBe(run("bare", body, true));
    },
  );

  test("a step passes an exception on under uses and deferring, and raises it under operators", () => {
    for (const code of STEPS) {
      for (const mode of ["uses", "deferring"])
        expect([run(mode, step(code), true), wasm.reached.value], code).toEqual(["Missing", 1]);
      expect([run("operators", step(code), true), wasm.reached.value], code).toEqual(["Missing", 0]);
    }
  });
});

test("markers nest, the first failure counts, and a failed step assigns nothing", async () => {
  const wasm = await load(`export { Format } from "snan/assembly";
    checked.operators();
    export let total = 1.0;
    export const LIMIT = 1.0 / 0.0, ROOT = Math.sqrt(total * 4);
    @lazy let late = total * 2 - 1;
    class Scale { factor: f64 = total / 2; static base: f64 = total * 3; }
    export function scaled(x: f64 = total + 1): f64 { return new Scale().factor * Scale.base * late * x; }
    export function hidden(x: f64): f64 { return 1 / (x * x); }
    export function divide(x: f64): void { total /= x; }
    export function dropped(x: f64): void { Math.log(x); sqrt(x); x++; }
    export function off(x: f64): bool { unchecked.operators(); return x / x > 0; }
    export function onlyUses(x: f64): bool { checked.uses(); unchecked.operators(); return x / x > 0; }
    export function stillOn(x: f64): bool { checked.uses(); return x / x > 0; }
    export function constantNaN(): bool { const x = NaN; return x > 0; }`);
  const calls = {
    scaled: 2,
    hidden: 1e200,
    divide: 0,
    dropped: -1,
    off: 0,
    onlyUses: 0,
    stillOn: 0,
    constantNaN: 0,
  };
  expect(Object.entries(calls).map(([name, x]) => outcome(() => wasm[name](x)))).toEqual([
    3,
    "Overflow",
    "DivisionByZero",
    "InvalidOperation",
    0,
    "UntaggedNaN",
    "InvalidOperation",
    "UntaggedNaN",
  ]);
  expect([wasm.total.value, wasm.LIMIT.value, wasm.ROOT.value]).toEqual([1, Infinity, 2]);
});

test("integers, overloads and constants compile to the same bytes", async () => {
  const source = `const SIZE = <i32>(2.5 * 4), DATA = memory.data(SIZE), TABLE: StaticArray<f32> = [1.0 / 3, -sqrt<f32>(2)];
    enum Level { Low = <i32>1.5 }
    class Money { cents: i32 = 1; @operator("<") below(other: Money): bool { return this.cents < other.cents; } }
    export function f(a: i32, b: u8): i64 { b++; a **= 2; return min(a / 2, -a) % b + DATA + Level.Low + TABLE.length + i32(new Money() < new Money()); }`;
  expect(await compile(`checked.operators(); ${source}`)).toEqual(await compile(source));
  expect(await compile(`deferring.operators(); checked.uses({ strict: true }); ${source}`)).toEqual(
    await compile(source),
  );
});

test("a marker may be imported under another name", async () => {
  const wasm =
    await load(`import * as snan from "snan/assembly"; import { checked as strict } from "snan/assembly";
    export function a(x: f64): i32 { snan.checked.uses(); return <i32>x; }
    export function b(x: f64): i32 { { strict.uses(); if (x > 0) return 1; } return 0; }`);
  expect([outcome(() => wasm.a(NaN)), outcome(() => wasm.b(NaN))]).toEqual(["UntaggedNaN", "UntaggedNaN"]);
});

test("an uncompiled or misplaced marker is a compile error", async () => {
  await expect(compileAssembly(`${HEAD} checked.uses();`, [])).rejects.toThrow("--transform snan/asc");
  await expect(compile("export function f(x: f64): void { x++; checked.uses(); }")).rejects.toThrow(
    "must be the first statement",
  );
});

test("under strict, a deferred exception raises as a condition, and a plain NaN is false", async () => {
  const CONDITIONS = [
    ...returning(["x ? 1 : 0", "!x", "<bool>x", "x || 2", "(x && 2) == 2"]),
    "if (x) return 1; return 0;",
    "while (x) return 1; return 0;",
    "for (; true && x; ) return 1; return 0;",
    "switch (x) { case 1: return 1; } return 0;",
  ];
  const MARKERS = [
    "",
    "checked.uses({ strict: true });",
    "checked.uses({ strict: false });",
    "unchecked.operators();",
  ];
  const functions = CONDITIONS.flatMap((body, i) =>
    MARKERS.map(
      (marker, m) => `function g${i}_${m}<T>(x: T): f64 { ${m > 1 ? MARKERS[1] : ""} { ${marker} ${body} } }
      export function f${i}_${m}(x: f64, how: i32): f64 { return how == 2 ? g${i}_${m}<f32>(defer32(1)) : g${i}_${m}<f64>(how ? defer(1) : x); }`,
    ),
  );
  const wasm = await load(functions.join("\n"));
  for (const [i, body] of CONDITIONS.entries()) {
    const [bare, strict, ...others] = MARKERS.map((_, m) => wasm[`f${i}_${m}`]);
    for (const x of [0, 1, NaN]) expect(strict(x, 0), body).toBe(bare(x, 0));
    for (const how of [1, 2]) {
      expect(() => strict(0, how), body).toThrow(
        expect.objectContaining({ name: "Missing", operation: "condition" }),
      );
      for (const other of others) expect(other(0, how), body).toBe(bare(0, how));
    }
  }
  await expect(compile('checked.uses({ strict: "all" });')).rejects.toThrow("but { strict: true }");
});

test("integer vectors are left alone, and what cannot be checked gets a warning", async () => {
  const flags = ["--enable", "simd,relaxed-simd"];
  const integers = `function least<T>(a: v128, b: v128): v128 { return v128.bitselect(v128.min<T>(a, b), v128.add<T>(a, b), v128.lt<T>(a, b)); }
    export function f(at: usize): void { v128.store(at, least<i32>(v128.load(at), i32x4.mul(v128.load(at), i32x4.splat(3)))); }`;
  expect(await compile(`checked.operators(); ${integers}`, flags)).toEqual(await compile(integers, flags));
  const fused =
    "export function f(a: v128, x: f64): f64 { return f64x2.extract_lane(f64x2.relaxed_madd(a, a, a), 0) + Math.scalbn(x, 9); }";
  const warnings = async (marker) =>
    (await compileAssembly(`${HEAD} ${marker} ${fused}`, flags, [Markers])).messages.match(/snan: \S+/g);
  expect(await warnings("deferring.operators();")).toEqual(["snan: relaxed_madd", "snan: Math.scalbn"]);
  expect(await warnings("checked.uses();")).toBeNull();
});
