import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { exportLedger } from "../../../src/array/index.js";
import { defineException } from "../../../src/core/index.js";
import { npyFile, npyHeader } from "../../support/npy.js";
import { runModule, scratchFolder } from "../../support/process.js";
import { CLI, snan } from "../../support/trace.js";
import { arrayOfBits } from "../../support/values.js";

const scan = (files, ...args) =>
  snan(["scan", Object.keys(files)[0], ...args], { cwd: scratchFolder(files) });

test("groups by payload, across chunks, and draws a map", () => {
  const values = new Float64Array(4 * 40_000);
  values.fill(NaN, 65_535, 65_538).set(arrayOfBits([0x7ff00000000007a2n, 0xfff80000000007a2n]), 159_998);
  const files = { "a.npy": npyFile(npyHeader("<f8", [4, 40_000]), values.buffer) };
  expect(JSON.parse(scan(files, "--json").stdout)).toMatchObject({
    count: 5,
    groups: [
      {
        payload: "0x0",
        count: 3,
        positions: [
          [1, 25_535],
          [1, 25_536],
          [1, 25_537],
        ],
      },
      { payload: "0x7a2", count: 2, signalling: 1, meaning: "the pattern of R's NA" },
    ],
  });
  expect(scan(files)).toMatchObject({
    status: 1,
    stderr: "",
    stdout: expect.stringMatching(/0 \.{64}\n {2}1 \.{40}\+\.{23}\n {2}2 \.{64}\n {2}3 \.{63}\+\n$/),
  });
});

test("a clean file exits with 0, but not when data is left out", () => {
  expect(scan({ a: Float32Array.of(1, Infinity, -Infinity) }, "--type", "f32")).toMatchObject({
    status: 0,
    stdout: "a: f32, shape (3): no NaN in 3 values\n",
  });
  expect(scan({ a: npyFile(npyHeader("<f2", [1]), [0, 0x7c, 1, 0x7c]) })).toMatchObject({
    status: 2,
    stdout: "a: f16, shape (1): no NaN in 1 value\n",
    stderr: expect.stringContaining("2 bytes follow"),
  });
  expect(scan({ a: npyFile(npyHeader("<f2", [1]), [0, 0x7c, 0, 0]) })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("2 bytes follow"),
  });
});

test("memory stays bounded when every value is a different NaN", () => {
  const words = new Uint32Array(2 * 3e6).map((_, i) => (i % 2 ? 0x7ff80000 : i));
  const file = `${scratchFolder({ a: words })}/a`;
  const { stdout, stderr } =
    runModule(`process.argv.push("snan", "scan", ${JSON.stringify(file)}, "--type", "f64", "--json");
    await import(${JSON.stringify(CLI)}); console.error(process.memoryUsage().rss);`);
  expect(JSON.parse(stdout)).toMatchObject({ count: 3e6, ungrouped: 3e6 - 1000 });
  expect(Number(stderr)).toBeLessThan(150e6);
});

test.each([
  ["", [], "it is empty"],
  [
    npyFile(npyHeader("<f8", [3]), Buffer.alloc(23)),
    [],
    "truncated: its shape needs 24 bytes of data, and it has 23",
  ],
  [npyFile(npyHeader("<f8", [3])).subarray(0, 30), [], "truncated, inside its .npy header"],
  [npyFile(npyHeader("<i8", [0])), [], 'its dtype is "<i8" (integers)'],
  [npyFile("{'descr': [('x', '<f8')], 'fortran_order': False, 'shape': (0,)}"), [], "structured dtype"],
  [npyFile(npyHeader("<f8", [0]), [], 4), [], "version 4.0"],
  [npyFile(npyHeader("<f8", [0])), ["--type", "f32"], "leave out --type"],
  ["x,y\n1.5,NaN\n2,3\n", ["--type", "f64"], "text file"],
  [Buffer.from("\ufeffx,y\r\n1.5,NaN\r\n2", "utf16le"), ["--type", "f32"], "text file"],
  [gzipSync("data"), [], "gzip"],
  [Buffer.alloc(16), [], "pass --type f64"],
  [Buffer.alloc(12), ["--type", "f64"], "not a multiple of 8"],
  [Buffer.alloc(8), ["--type", "i8"], "--type must be"],
  [Buffer.alloc(8), ["--ledger", "absent.json"], "absent.json: there is no such file"],
  [Buffer.alloc(8), ["--ledger", "a"], "not JSON"],
  [Buffer.alloc(8), ["--ledger", "."], "it is a folder"],
])("bad input %# is named", (a, args, text) => {
  expect(scan({ a }, ...args)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(text),
  });
});

test("a ledger's text stays text, in any encoding, and one for other data is refused", () => {
  const noise = "\u001b[2J\u009b\u202e\r";
  const array = defineException(`Name${noise}`, `message${noise}\nforged line`).poison(
    new Float64Array(1),
    { [noise]: noise },
    { cause: new Error(noise) },
  );
  const json = JSON.stringify(exportLedger(array));
  for (const ledger of [json, `\ufeff${json}`, Buffer.from(`\ufeff${json}`, "utf16le")]) {
    for (const flags of [[], ["--json"]]) {
      const { stdout, status } = scan({ [`a${noise}`]: array, ledger }, "--ledger", "ledger", ...flags);
      expect([status, stdout.includes("message\\u001b[2J")]).toEqual([1, true]);
      expect(stdout).not.toMatch(/(?!\n)[\p{Cc}\u202e]|^forged/mu);
    }
  }
  expect(scan({ a: Float64Array.of(NaN), json }, "--ledger", "json")).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining("other data"),
  });
  expect(scan({ a: npyFile(npyHeader("\u009b", [0]), [], 3) }).stderr).toContain('"\\u009b"');
});
