import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { inspect } from "../../../../src/core/index.js";
import { traceWasm } from "../../../../src/hosts/trace.js";
import { parseFrame } from "../../../../src/trace/model/frames.js";
import { callerOf, foldFrames } from "../../../../src/trace/report/stack.js";
import { readSections } from "../../../../src/trace/wasm/binary/module.js";
import { demangle } from "../../../../src/trace/wasm/debug-info/demangle.js";
import { readDwarf } from "../../../../src/trace/wasm/debug-info/dwarf.js";
import { debugSections } from "../../../../src/trace/wasm/debug-info/sections.js";
import { root } from "../../../support/bundle.js";
import { instantiate } from "../../../support/compile.js";
import { output, scratchFolder } from "../../../support/process.js";
import { assemble } from "../../../support/wat.js";

const VERSIONS = [4, 5];
const moduleOf = (version) =>
  new Uint8Array(readFileSync(new URL(`dwarf/inlined-${version}.wasm`, import.meta.url)));
/** Views into `bytes`. */
const sectionsOf = (bytes) => debugSections(readSections(bytes), "");

let modules = 0;
function birthIn(original) {
  const { bytes, imports } = traceWasm(original, { name: `inlined ${modules++}.wasm` });
  const wasm = instantiate(bytes, imports);
  expect(wasm.outer(4, 1)).toBe(3);
  return inspect(wasm.outer(-4, 1));
}

test.each(VERSIONS)("DWARF %i gives the line, and the calls that were inlined", (version) => {
  const { details, origin } = birthIn(moduleOf(version));
  expect(details).toMatchObject({ file: "/project/inlined.c", line: 4, column: 10, function: "inner" });
  expect(JSON.stringify(origin)).toMatch(
    /inner \[inlined\] \(\/project\/inlined.c:4:.*middle \[inlined\] \(\/project\/inlined.c:9:.*outer \(\/project\/inlined.c:14:/,
  );
});

const byte = fc.oneof(fc.constantFrom(0, 1, 0x7f, 0x80, 0xff), fc.nat(255));
const damage = fc.array(fc.tuple(fc.nat(), fc.nat(), byte, fc.constantFrom(1, 1, 1, 4, 40)), {
  minLength: 1,
  maxLength: 4,
});

function damaged(version, edits) {
  const bytes = moduleOf(version);
  const sections = [...sectionsOf(bytes).values()];
  for (const [which, where, value, length] of edits) {
    const section = sections[which % sections.length];
    section.fill(value, where % section.length, (where % section.length) + length);
  }
  return bytes;
}

test.each(VERSIONS)("damage to DWARF %i costs only the lines", (version) => {
  const { offset } = birthIn(moduleOf(version)).details;
  const keepsBirth = (edits) => {
    const { details } = birthIn(damaged(version, edits));
    expect(details).toMatchObject({ operation: "f64.sqrt", offset });
    expect(details.operands).toEqual([-4]);
  };
  fc.assert(fc.property(damage, keepsBirth), { numRuns: 200 });
});

test.each(VERSIONS)("damaged or cut DWARF %i gives sound frames or none", (version) => {
  const isCount = (value) => value === undefined || (Number.isInteger(value) && value > 0);
  const isSound = (edits, cut, keep) => {
    const sections = [...sectionsOf(damaged(version, edits))];
    const framesAt = readDwarf(
      new Map(sections.map(([name, all], i) => [name, i === cut ? all.subarray(0, keep) : all])),
    );
    const frames = Array.from({ length: 40 }, (_, i) => framesAt(i * 5)).flat();
    return frames.every(({ line, column }) => isCount(line) && isCount(column));
  };
  fc.assert(fc.property(damage, fc.nat(20), fc.nat(200), isSound), { numRuns: 500 });
});

test("units that overlap cannot multiply the work", () => {
  // Each of 5,000 units starts its abbreviations at a new place in one table that has no end.
  const info = new DataView(new ArrayBuffer(5000 * 12));
  for (let i = 0; i < 5000; i++) {
    info.setUint32(i * 12, 8, true);
    info.setUint16(i * 12 + 4, 4, true);
    info.setUint32(i * 12 + 6, i, true);
  }
  let reads = 0;
  const abbrev = new Proxy(new Uint8Array(5000).fill(1), {
    get(bytes, key) {
      reads++;
      return bytes[key];
    },
  });
  expect(readDwarf(new Map(Object.entries({ info: new Uint8Array(info.buffer), abbrev })))(1)).toEqual([]);
  expect(reads).toBeLessThan(20 * (info.byteLength + 5000));
});

const NAMES = [
  ["_Z4areadd", "area"],
  ["_ZL5innerd", "inner"],
  ["_ZNK6shapes4DiscIdLi3EE6radiusEv", "shapes::Disc::radius"],
  ["_ZN3VecC2Edd", "Vec::Vec"],
  ["_ZN3VecdVEd", "Vec::operator/="],
  ["_ZNSt3__24sqrtB7v160006IdEENS_7complexIT_EERKS3_", "std::__2::sqrt"],
  ["_ZZ4mainENK3$_0clEd", "main::{lambda}::operator()"],
  ["_ZN3std3f6421_$LT$impl$u20$f64$GT$4sqrt17h0123456789abcdefE", "std::f64::<impl f64>::sqrt"],
  ["_$LT$f64$u20$as$u20$core..ops..Div$GT$::div::h0123456789abcdef", "<f64 as core::ops::Div>::div"],
  ["_RNvCs1234_5shape4area", "shape::area"],
  ["_RNCINvCs1_5shape3sumdE0B4_", "shape::sum::{closure}"],
  ["_RNvXCs1_5shapeNtB2_4DiscNtB2_4Area4area", "<shape::Disc as shape::Area>::area"],
  ["_RNvB_1a", "_RNvB_1a"],
  ["_Zebra", "_Zebra"],
];

test.each(NAMES)("%s is %s", (symbol, name) => expect(demangle(symbol)).toBe(name));

test("a damaged name still gives a name", () => {
  const piece = fc.stringMatching(/^[A-Z_$a-z0-9]{0,4}$/);
  const isNamed = ([symbol], at, text, times) =>
    demangle(symbol.slice(0, at) + text.repeat(times) + symbol.slice(at + 1)).length > 0;
  fc.assert(fc.property(fc.constantFrom(...NAMES), fc.nat(40), piece, fc.constantFrom(1, 900), isNamed), {
    numRuns: 2000,
  });
});

test("a deep stack in a module is folded, and reaches the user's call", () => {
  const thirty = (frame) => Array.from({ length: 30 }, (_, i) => frame(i));
  const user = ["at run (/app/node_modules/glue/index.js:4)", "at async main (/app/main.js:7)"];
  const withUser = (frames) => [...frames, ...user].map(parseFrame);
  const shown = (frames) => foldFrames(withUser(frames), String).map(({ text }) => text);
  expect(shown(thirty((i) => `at /app/glue.js (wasm 0a):wasm-function[${i}]:0x1`))).toEqual([
    "at /app/glue.js (wasm 0a):wasm-function[0]:0x1",
    "… 29 frames in WebAssembly",
    ...user,
  ]);
  const named = thirty((i) => `at step${i} (/app/a.c:${i + 1}:3, wasm-function[${i}]:0x1)`);
  expect(shown(named)).toHaveLength(12);
  expect([shown(named)[0], shown(named).at(-1)]).toEqual(["at step0 (/app/a.c:1)", user[1]]);
  expect(callerOf(withUser(named))).toEqual({ file: "/app/main.js", line: 7, column: null });
});

test("the program's own error stacks have the original offsets", () => {
  const cwd = scratchFolder({
    "trap.wasm": assemble(`(module (import "host" "fail" (func $fail)) (memory 1)
      (func $inner (param f64 i32) (drop (f64.sqrt (local.get 0))) (drop (i32.load (local.get 1))) (call $fail))
      (func (export "f") (param f64 i32) (call $inner (f64.div (local.get 0) (local.get 0)) (local.get 1))))`),
    "main.cjs": `const compiled = new WebAssembly.Module(require("node:fs").readFileSync("trap.wasm"));
      const { f } = new WebAssembly.Instance(compiled, { host: { fail() { throw new Error(); } } }).exports;
      for (const address of [0, -1]) try { f(1, address); } catch ({ stack }) { console.log(stack.match(/wasm-function\\S+/g).join()); }`,
  });
  const untraced = output(process.execPath, ["main.cjs"], { cwd });
  expect(untraced.match(/wasm-function/g)).toHaveLength(4);
  expect(output(process.execPath, [join(root, "dist/esm/cli/main.js"), "run", "main.cjs"], { cwd })).toBe(
    untraced,
  );
});
