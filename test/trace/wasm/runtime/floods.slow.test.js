import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { inspect, inspectAt } from "../../../../src/core/index.js";
import { origins, traceWasm } from "../../../../src/hosts/trace.js";
import { instantiate } from "../../../support/compile.js";
import { scratchFolder } from "../../../support/process.js";
import { assemble } from "../../../support/wat.js";

let modules = 0;

function traced(source) {
  const name = `flood-${modules++}.wasm`;
  const original = assemble(source);
  const { bytes, imports } = traceWasm(original, { name });
  const found = () => origins().origins.filter(({ file }) => file === name);
  return { wasm: instantiate(bytes, imports), plain: instantiate(original, {}), found };
}

const eachItem = (step, body) => `(loop ${body}
  (br_if 0 (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const ${step}))) (local.get $end))))`;

describe.each([
  ["f32", "f32", 4, Float32Array],
  ["f64", "f64", 8, Float64Array],
  ["f32x4", "v128", 16, Float32Array],
  ["f64x2", "v128", 16, Float64Array],
])("a flood of %s", (shape, type, step, Values) => {
  const item = `(${type}.load (local.get $at))`;
  const map = (name, value) =>
    `(func (export "${name}") (param $end i32) (local $at i32) ${eachItem(step, `(${type}.store (local.get $at) ${value})`)})`;
  function start() {
    const module = traced(`(module (memory (export "memory") 1)
      ${map("root", `(${shape}.sqrt ${item})`)} ${map("ratio", `(${shape}.div ${item} ${item})`)}
      ${map("grow", `(${shape}.add (${shape}.mul ${item} ${item}) ${item})`)})`);
    return { ...module, values: new Values(module.wasm.memory.buffer) };
  }
  const siteOfLast = (values) => inspectAt(values, values.length - 1).message.match(/f\w+\.\w+/)[0];

  test("is counted exactly, before and after a yield, and keeps its site's tag", async () => {
    const { wasm, values, found } = start();
    for (const round of [1, 2, 3]) {
      for (const [name, value, operation] of [
        ["root", -1, "sqrt"],
        ["ratio", 0, "div"],
      ]) {
        values.fill(value);
        wasm[name](values.byteLength);
        wasm.grow(values.byteLength);
        expect(siteOfLast(values)).toBe(`${shape}.${operation}`);
      }
      expect(found().map(({ count }) => count)).toEqual([round * values.length, round * values.length]);
      if (round === 2) await null;
    }
  });

  test("never lends one birth's operands to another", () => {
    const { wasm, values } = start();
    values.set(values.map((_, i) => -1 - i));
    wasm.root(values.byteLength);
    const sampled = [...values.keys()].filter((i) => i < 200 || i % 37 === 0);
    const known = sampled.filter((i) => inspectAt(values, i).details?.operands);
    expect(known.map((i) => inspectAt(values, i).details.operands[0])).toEqual(known.map((i) => -1 - i));
    expect(known[99]).toBe(99);
    expect(known.length).toBeLessThan(sampled.length);
  });

  test("that came in with the data hides no birth at the same instruction", () => {
    const { wasm, values, found } = start();
    values.fill(Number.NaN);
    values[values.length - 1] = -9;
    wasm.root(values.byteLength);
    expect(inspectAt(values, 0).message).toContain("came in with the data");
    expect(inspectAt(values, values.length - 1).details.operands).toEqual([-9]);
    expect(found()).toMatchObject([{ count: values.length, operands: ["-9"] }]);
  });
});

describe("a conversion to an integer", () => {
  const X = "(local.get $x)";
  const scalar = ["f32", "f64"].flatMap((type) =>
    [32, 64].flatMap((width) =>
      ["s", "u"].flatMap((sign) => {
        const [integer, limit] = [`i${width}`, `(${type}.const 0x1p${width - (sign === "s")})`];
        const trunc = `(${integer}.trunc_${type}_${sign} ${X})`;
        const fits =
          sign === "s"
            ? `(${type}.lt (${type}.abs ${X}) ${limit})`
            : `(i32.and (${type}.lt ${X} ${limit}) (${type}.ge ${X} (${type}.const 0)))`;
        return [
          trunc,
          trunc.replace("trunc", "trunc_sat"),
          `(if (result ${integer}) ${fits} (then ${trunc}) (else (${integer}.const 7)))`,
          `(block (br_if 0 (i32.eqz ${fits})) (return ${trunc})) (${integer}.const 7)`,
        ].map((text) => [text, type, integer]);
      }),
    ),
  );
  const vector = ["f32x4_s", "f32x4_u", "f64x2_s_zero", "f64x2_u_zero"].map((form) => [
    `(i32x4.extract_lane 1 (i32x4.trunc_sat_${form} (${form.slice(0, 5)}.splat ${X})))`,
    form.slice(0, 3),
    "i32",
  ]);
  const convertRoot = (text, type, integer) =>
    traced(
      `(module (func (export "f") (param $x ${type}) (result ${integer}) (local.set $x (${type}.sqrt ${X})) ${text}))`,
    );
  function outcome(call) {
    try {
      return call();
    } catch (error) {
      return error.message;
    }
  }

  test.each([...scalar, ...vector])("is a use: %s", (...form) => {
    const { wasm, plain, found } = convertRoot(...form);
    for (const x of [9, 1e30, Infinity, -1]) expect(outcome(() => wasm.f(x))).toBe(outcome(() => plain.f(x)));
    expect(found()).toMatchObject([{ count: 1, uses: [{ how: "became an integer" }] }]);
  });

  test.each([
    `(f64.eq ${X} ${X})`,
    `(f64.lt ${X} (f64.const 0x1p31))`,
    `(f64.lt (f64.abs ${X}) (f64.const 99))`,
  ])("is none where the program's own test keeps the NaN away: %s", (guard) => {
    const text = `(if (result i32) ${guard} (then (i32.trunc_f64_s ${X})) (else (i32.const 7)))`;
    const { wasm, found } = convertRoot(text, "f64", "i32");
    expect(wasm.f(-1)).toBe(7);
    const uses = guard.includes("f64.lt") ? [{ how: "decided a comparison" }] : [];
    expect(found()).toMatchObject([{ count: 1, uses }]);
  });

  test("is noted for another site's NaN in the midst of a flood", () => {
    const { wasm, found } = traced(`(module
      (func (export "root") (param f64) (result f64) (f64.sqrt (local.get 0)))
      (func (export "ratio") (param f64) (result f64) (f64.div (local.get 0) (local.get 0)))
      (func (export "convert") (param f64) (result i32) (i32.trunc_sat_f64_s (local.get 0))))`);
    for (let i = 0; i < 5000; i++) wasm.convert(wasm.root(-1));
    const other = wasm.ratio(0);
    wasm.convert(other);
    expect(inspect(other).details.operation).toBe("f64.div");
    expect(found().map(({ count, uses }) => [count, uses.length])).toEqual([
      [5000, 1],
      [1, 1],
    ]);
  });
});

describe("under snan run", () => {
  const sum = (value) => `(global.set 0 (f64.add (global.get 0) ${value}))`;
  const wasm = assemble(`(module (global (mut f64) (f64.const 0)) (memory (export "memory") 1)
    (func (export "roots") (param $end i32) (local $at i32) ${eachItem(1, sum("(f64.sqrt (f64.const -1))"))})
    (func (export "ratios") (param $end i32) (local $at i32) ${eachItem(1, sum("(f64.div (f64.const 0) (f64.const 0))"))})
    (func (export "scale") (param $end i32) (local $at i32)
      ${eachItem(1, ["mul", "add", "sub"].map((name) => `(drop (f64.${name} (f64.load (i32.const 0)) (f64.const 2)))`).join(""))})
    (func (export "convert") (result i32) (i32.trunc_sat_f64_s (global.get 0)))
    (func (export "fail") (unreachable)))`);
  function run(script, ...flags) {
    const folder = scratchFolder({
      "m.wasm": wasm,
      "main.cjs": `const m = new WebAssembly.Instance(new WebAssembly.Module(require("fs").readFileSync(__dirname + "/m.wasm"))).exports; ${script}`,
    });
    const args = ["dist/esm/cli/main.js", "run", ...flags, join(folder, "main.cjs")];
    return spawnSync(process.execPath, args, { encoding: "utf8" });
  }

  test("a trap's suspects are the latest floods, with every birth counted", () => {
    const { stderr } = run("m.roots(5000); m.ratios(70001); m.roots(3); m.fail();");
    expect(stderr).toMatch(
      /Suspect: f64\.sqrt\(-1\).*\n {2}5,003 births[\s\S]*Suspect: f64\.div\(0, 0\).*\n {2}70,001 births/,
    );
  });

  test("NaNs that came in with the data are one entry, counted up to an exit", () => {
    const { stderr } = run(
      "new Uint32Array(m.memory.buffer)[1] = 0x7ff80000; m.scale(10000); process.exit();",
    );
    expect(stderr.match(/\(NaN, 2\).*/g)).toEqual([
      expect.stringContaining("30,000 births at 3 sites; the NaN came in with the data"),
    ]);
  });

  test("--trap throws at a conversion, each time", () => {
    const script =
      "m.roots(1); let caught = 0; for (let i = 0; i < 50; i++) try { m.convert(); } catch { caught++; } console.log(caught);";
    expect(run(script, "--trap").stdout).toBe("50\n");
  });
});
