// An f32 tag is spent for the life of a thread, so each case has a process of its own.
import { expect, test } from "vitest";
import { runModule } from "../../support/process.js";

function outcome(body) {
  const { stdout, stderr } = runModule(`
    import * as snan from "snan";
    import { deferring, exportLedger, importLedger } from "snan/array";
    import { link } from "snan/wasm";
    const define = (name) => snan.defineException(name, "text", { stack: false });
    const ramp = (length) => Float32Array.from({ length }, (_, i) => i + 1);
    const divide = (length) => deferring.div(ramp(length), 0);
    const exact = (array) => exportLedger(array).entries.length;
    function fill(Kind, length) {
      const array = new Float32Array(length);
      for (let i = 0; i < length; i++) Kind.deferAt(array, i, i);
      return array;
    }
    console.log(JSON.stringify((() => { ${body} })()));`);
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

test("one call's flood leaves earlier values, other kinds and a whole later batch exact", () => {
  expect(
    outcome(`const earlier = fill(define("Earlier"), 100);
      const flood = divide(200_000);
      const { name, resolution } = snan.inspectAt(flood, 199_999);
      const found = [exact(earlier), exact(flood), name, resolution, exact(fill(define("Later"), 100))];
      const batch = divide(65_536);
      return [...found, exact(batch), snan.inspectAt(batch, 40_000).details.operands];`),
  ).toEqual([100, 1000, "DivisionByZero", "kind", 100, 65_536, [40_001, 0]]);
});

test("a kind's share holds more than one large batch", () => {
  expect(outcome("divide(40_000); return exact(divide(65_536));")).toBe(65_536);
});

test("a raised capacity keeps a larger batch exact", () => {
  expect(outcome("snan.configure({ capacity: 80_000 }); return exact(divide(80_000));")).toBe(80_000);
});

test.each([
  ["many calls", "for (let i = 0; i < 140; i++) divide(1000);"],
  ["deferAt", 'fill(define("Flood"), 140_000);'],
  [
    "WebAssembly",
    'const { defer32 } = link({ 1: { kind: define("Flood") } }); for (let i = 0; i < 140_000; i++) defer32(1, i, 0);',
  ],
  [
    "compiled operators",
    `const Flood = define("Flood"), out = new Float32Array(1), cell = new Float64Array(1);
    for (let i = 0; i < 140_000; i++) { Flood.deferAt(cell, 0, i); snan.deferring.operators.store(out, 0, cell); }`,
  ],
  [
    "imports",
    `const sent = fill(define("Flood"), 20_000), ledger = exportLedger(sent);
    for (let i = 0; i < 6; i++) importLedger(sent.slice(), ledger);`,
  ],
])("a flood through %s leaves another kind exact", (_, flood) => {
  expect(outcome(`${flood} return exact(fill(define("Other"), 10_000));`)).toBe(10_000);
});

test("after many kinds have flooded, a new one is exact, and no tag was given twice", () => {
  expect(
    outcome(`const tags = [];
      for (let k = 0; k < 40; k++)
        for (const word of new Int32Array(fill(define("Flood" + k), 120_000 >> Math.min(3 * k, 8)).buffer))
          if (word & (1 << 17)) tags.push(word);
      return [tags.length > 122_864, tags.length - new Set(tags).size, exact(fill(define("Other"), 20))];`),
  ).toEqual([true, 0, 20]);
});

test("importing values that give only their kind spends one tag in all", () => {
  expect(
    outcome(`const sent = fill(define("Gone"), 1);
      snan.clear();
      const ledger = exportLedger(sent);
      const copies = [1, 2, 3].map(() => importLedger(sent.slice(), ledger));
      const { name, resolution } = snan.inspectAt(copies[2], 0);
      return [new Set(copies.map(({ buffer }) => new Int32Array(buffer)[0])).size, name, resolution];`),
  ).toEqual([1, "Gone", "kind"]);
});
