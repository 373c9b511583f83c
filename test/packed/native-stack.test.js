import { join } from "node:path";
import { describe, expect, inject, test } from "vitest";
import { ENGINES, runOn } from "../engines/engines.js";
import { BARE, compileC, compileRust, WASI } from "../support/native.js";
import { output, scratchFolder } from "../support/process.js";

const library = join(inject("installed"), "node_modules/snan");

// `deep` raises below that many frames. `outer` counts the words of its frame and of static data that changed
// while its import ran.
const HEAD = `#include <snan.h>
  #define EXPORT(name) __attribute__((export_name(#name))) name\n`;
const DEEP = `${HEAD} __attribute__((noinline)) double EXPORT(deep)(int frames, double x) {
    volatile double frame[16];
    for (int i = 0; i < 16; i++) frame[i] = x;
    return (frames ? deep(frames - 1, x) : snan_unwrap(x < 0 ? snan_defer(1, x, 0) : x)) + frame[15]; }`;
const OUTER = `${HEAD} __attribute__((import_module("env"), import_name("visit"))) void visit(void);
  static volatile int data[64];
  float EXPORT(divide)(float x) { volatile float frame[8]; frame[7] = x; return snan_divf(1, frame[7]); }
  int EXPORT(outer)(void) {
    volatile int frame[1024];
    int changed = 0;
    for (int i = 0; i < 1024; i++) frame[i] = data[i % 64] = i % 64 + 1;
    visit();
    for (int i = 0; i < 1024; i++) changed += frame[i] != i % 64 + 1 || data[i % 64] != i % 64 + 1;
    return changed; }`;
const RUST = `use core::ptr::{read_volatile, write_volatile};
  extern "C" { fn visit(); }
  #[no_mangle] #[inline(never)] pub extern "C" fn deep(frames: i32, x: f64) -> f64 {
    let frame = [x; 16];
    let below = if frames > 0 { deep(frames - 1, x) } else { snan::unwrap(if x < 0.0 { snan::defer(1, x, 0.0) } else { x }) };
    below + unsafe { read_volatile(&frame)[15] } }
  #[no_mangle] pub extern "C" fn divide(x: f32) -> f32 { snan::checked::div(1.0, unsafe { read_volatile(&x) }) }
  static mut DATA: [i32; 64] = [7; 64];
  #[no_mangle] pub unsafe extern "C" fn outer() -> usize {
    let mut frame = [0; 2048];
    write_volatile(&mut frame, [7; 2048]);
    visit();
    let data = read_volatile(core::ptr::addr_of!(DATA));
    frame.iter().chain(&data).filter(|&word| read_volatile(word) != 7).count() }`;

const c = (flags, extension = "c") =>
  compileC({ [`deep.${extension}`]: DEEP, [`outer.${extension}`]: OUTER }, flags, library);
const rust = (flags) => compileRust(RUST, [...flags, "-Clink-arg=--strip-debug"], library);

const check = (bytes, count) => `import { defineException } from "snan";
  import { link } from "snan/wasm";
  export default async function () {
    Error.stackTraceLimit = 0;
    const snan = link({ 1: { kind: defineException("Negative", "negative", { stack: false }) } });
    const module = await WebAssembly.compile(new Uint8Array([${bytes.join()}]));
    const state = {};
    // No file name and no name, as a WebAssembly frame has on Bun.
    const visit = new Function("state", "return () => { for (let i = 0; i < state.count; i++) try { state.run(); } catch (error) { state.names.add(error.name); } }")(state);
    // A WASI with no environment and no open folder.
    const wasi = (memory) => new Proxy({}, { get: (_, name) => (...pointers) => {
      if (name !== "environ_sizes_get") return 8;
      for (const pointer of pointers) new DataView(memory().buffer).setUint32(pointer, 0);
      return 0;
    } });
    const [wasm, twin] = [0, 1].map(() => {
      const imports = { snan, env: { visit }, wasi_snapshot_preview1: wasi(() => exports.memory) };
      const { exports } = new WebAssembly.Instance(module, imports);
      return exports;
    });
    function repeat(count, run, start = visit) {
      Object.assign(state, { count, run, names: new Set() });
      return [start() ?? 0, ...state.names];
    }
    return {
      shallow: repeat(${count}, () => wasm.deep(0, -1)),
      deep: repeat(200, () => wasm.deep(100, -1)),
      failures: repeat(2000, () => wasm.divide(0)),
      twins: repeat(1000, () => { try { twin.deep(1, -1); } finally { wasm.deep(2, -1); } }),
      nested: [...new Set(Array.from({ length: 20 }, () => repeat(20, () => wasm.deep(3, -1), wasm.outer).join()))],
      after: wasm.deep(100, 1),
      flooded: repeat(10000, () => wasm.deep(3, -1), () => { try { return wasm.outer(); } catch { return -1; } })[0],
      limit: Error.stackTraceLimit,
    };
  }`;
const SURVIVED = {
  shallow: [0, "Negative"],
  deep: [0, "Negative"],
  failures: [0, "DivisionByZero"],
  twins: [0, "Negative"],
  nested: ["0,Negative"],
  after: 102,
  flooded: 0,
  limit: 0,
};

async function expectSurvival(engine, bytes, count, expected = SURVIVED) {
  const folder = scratchFolder({ "check.js": check(bytes, count) }, inject("project"));
  expect((await runOn(engine, join(folder, "check.js"))).result).toEqual(expected);
}
// An unoptimised Rust function makes calls to read its frame, and those find the stack used up.
const RUST_SURVIVED = { ...SURVIVED, flooded: expect.toBeOneOf([0, -1]) };

// Twenty thousand leaked frames would fill either language's stack.
describe.each([
  ["0", 20_000],
  ["1", 20_000],
  ["2", 1e6],
  ["3", 20_000],
  ["s", 20_000],
  ["z", 20_000],
])("at level %s, %i caught exceptions", (level, count) => {
  test("in C", () => expectSurvival("Node", c([...BARE, `-O${level}`]), count));
  test("in Rust", () => expectSurvival("Node", rust([`-Copt-level=${level}`]), count, RUST_SURVIVED));
});

describe("other builds survive", () => {
  test.each([
    ["C with the stack first", () => c([...BARE, "-Wl,--stack-first"])],
    ["C with link-time optimisation", () => c([...BARE, "-O2", "-flto"])],
    ["C on WASI", () => c([...WASI, "-g"])],
    ["C++", () => c(BARE, "cc")],
  ])("%s", (_, build) => expectSurvival("Node", build(), 20_000));

  test.each([[["-g"]], [["-g", "-O", "-Clto"]], [["--target", "wasm32-wasi"]]])("Rust with %j", (flags) =>
    expectSurvival("Node", rust(flags), 20_000, RUST_SURVIVED),
  );

  test.each(ENGINES.slice(1))("on %s", async (engine) => {
    await expectSurvival(engine, c(BARE), 5000);
    await expectSurvival(engine, rust([]), 5000, RUST_SURVIVED);
  });

  test("under the tracer", () => {
    const files = {
      "check.js": check(c(BARE), 5000),
      "main.js": 'import check from "./check.js"; console.log(JSON.stringify(await check()));',
    };
    const cwd = scratchFolder(files, inject("project"));
    const printed = output(process.execPath, ["--import", "snan/register", "main.js"], { cwd });
    expect(JSON.parse(printed.split("\n")[0])).toEqual(SURVIVED);
  });
});
