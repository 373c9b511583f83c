import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { exportLedger } from "../../../src/array/index.js";
import { defineException } from "../../../src/core/index.js";
import { npyFile, npyHeader, npyOf, safetensorsFile, zipFile } from "../../support/npy.js";
import { run, scratchFolder } from "../../support/process.js";
import { CLI, snan } from "../../support/trace.js";

const scan = (files, ...args) => snan(["scan", ...args], { cwd: scratchFolder(files) });
const clean = npyOf("<f8", Float64Array.of(1, 2));
const failing = npyOf("<f4", Float32Array.of(1, NaN, 3));
const integers = npyOf("<i4", Int32Array.of(-1));

test("safetensors: a line for each tensor, and the failing ones in full", () => {
  const m = safetensorsFile({
    ids: ["I32", Int32Array.of(-1)],
    mask: ["BOOL", Uint8Array.of(1)],
    wide: ["F64", Float64Array.of(1, Infinity)],
    half: ["F16", Uint16Array.of(0x7c00, 0xfc00, 0x7c01)],
    brain: ["BF16", Uint16Array.of(0x7c01, 0x7f80, 0xffc0)],
    none: ["F32", new Float32Array(0), [0, 3]],
  });
  expect(scan({ m }, "m")).toMatchObject({
    status: 1,
    stderr: "",
    stdout: `m[ids]: skipped: integers
m[mask]: skipped: booleans
m[wide]: f64, shape (2): no NaN in 2 values
m[half]: f16, shape (3): 1 NaN in 3 values

1 x no known pattern
  at [2]
  bits 0x7c01, signalling

m[brain]: bf16, shape (3): 1 NaN in 3 values

1 x the pattern of the canonical NaN
  at [2]
  bits 0xffc0, quiet

m[none]: f32, shape (0, 3): no NaN in 0 values

m: 2 NaNs in 2 of 4 arrays; 2 skipped
`,
  });
});

test.each([
  ["F8_E4M3", safetensorsFile({ x: ["F8_E4M3", Uint8Array.of(0x7f)], y: ["F32", Float32Array.of(1)] })],
  ["Python objects", zipFile({ "x.npy": npyFile(npyHeader("|O", [1]), "pickle"), "y.npy": clean })],
  ["records", zipFile({ "x.npy": npyFile("{'descr': [('a', '<f8')]}"), "y.npy": clean })],
  ["long doubles", zipFile({ "x.npy": npyFile(npyHeader("<f16", [1]), Buffer.alloc(16)), "y.npy": clean })],
  ["text file", zipFile({ x: Buffer.from("a,b\n1,NaN\n"), "y.npy": clean })],
])("a part that is not read (%s) is owned up to, and the rest is scanned", (reason, a) => {
  expect(scan({ a }, "a")).toMatchObject({
    status: 2,
    stdout: expect.stringMatching(`^a\\[x\\]: NOT SCANNED: .*${reason}.*\na\\[y\\]: .*no NaN`),
    stderr: "snan: a: 1 array could not be scanned\n",
  });
});

test("a NaN in a later array of a .npy file is found, and the first keeps its fields", () => {
  const { status, stdout } = scan({ a: Buffer.concat([clean, integers, failing]) }, "a", "--json");
  expect([status, JSON.parse(stdout)]).toMatchObject([
    1,
    {
      version: 1,
      type: "f64",
      shape: [2],
      count: 1,
      groups: [],
      ungrouped: 1,
      arrays: [
        { name: "array 1", count: 0 },
        { name: "array 2", dtype: "<i4", skipped: "integers" },
        { name: "array 3", type: "f32", count: 1, groups: [{ positions: [[1]] }] },
      ],
    },
  ]);
});

test("a complex value counts once, and its failing part is named", () => {
  const a = npyOf("<c16", Float64Array.of(1, 2, NaN, 0, 0, NaN, NaN, NaN), [2, 2]);
  expect(scan({ a }, "a").stdout).toBe(`a: complex f64, shape (2, 2): 3 NaNs in 4 values

3 x the pattern of the canonical NaN
  at [0, 1] (real) [1, 0] (imaginary) [1, 1] (both)
  bits 0x7ff8000000000000, quiet

Each mark is 1 x 1 values (. no NaN, + some, # all):
  0 .#
  1 ##
`);
});

test.each([
  ["npy", failing],
  ["npz", zipFile({ "a.npy": clean, "b.npy": failing })],
  ["safetensors", safetensorsFile({ w: ["F32", new Float32Array(2e5).fill(NaN, -1)] })],
  ["raw", Buffer.from(new Float32Array(2e5).fill(NaN, -1).buffer)],
])("%s reads the same from a file, from gzip and from a pipe", (_, a) => {
  const twoMembers = Buffer.concat([gzipSync(a.subarray(0, 31)), gzipSync(a.subarray(31)), Buffer.alloc(9)]);
  const cwd = scratchFolder({ a, twoMembers });
  const { status, stdout } = snan(["scan", "a", "twoMembers", "-", "--json", "--type", "f32"], {
    cwd,
    input: a,
  });
  const { files, count } = JSON.parse(stdout);
  expect([status, count, files[0].count]).toEqual([1, 3, 1]);
  expect(files).toEqual(["a", "twoMembers", "-"].map((file) => ({ ...files[0], file })));
});

test.skipIf(process.platform === "win32")("a named pipe is read", () => {
  const script = `mkfifo p; cat a > p & "$0" "$1" scan p`;
  expect(
    run("sh", ["-c", script, process.execPath, CLI], { cwd: scratchFolder({ a: failing }) }),
  ).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("p: f32, shape (3): 1 NaN"),
  });
});

test("several files: a bad one does not stop the others, and decides the exit code", () => {
  const files = { clean, failing, integers };
  expect(scan(files, "clean", "integers")).toMatchObject({
    status: 0,
    stdout: "clean: f64, shape (2): no NaN in 2 values\nintegers: skipped: integers\n",
  });
  const { status, stdout, stderr } = scan(files, "absent", "integers", "failing", "--json");
  expect([status, stderr]).toEqual([2, "snan: absent: there is no such file\n"]);
  expect(JSON.parse(stdout).files).toMatchObject([
    { error: "there is no such file" },
    { count: 0 },
    { count: 1 },
  ]);
});

test("a ledger explains the array that it was made for, and no other", () => {
  const values = defineException("Missing", "no price").poison(new Float64Array(2));
  const other = new Float64Array(2);
  new Uint8Array(other.buffer).set(new Uint8Array(values.buffer, 0, 8), 8);
  const files = {
    a: zipFile({ "other.npy": npyOf("<f8", other), "own.npy": npyOf("<f8", values) }),
    b: zipFile({ "other.npy": npyOf("<f8", other) }),
    ledger: JSON.stringify(exportLedger(values)),
  };
  const { arrays } = JSON.parse(scan(files, "a", "--ledger", "ledger", "--json").stdout);
  expect(arrays.map(({ groups }) => groups[0].exception?.name)).toEqual([undefined, "Missing"]);
  expect(scan(files, "b", "--ledger", "ledger")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("other data"),
  });
});

test("names from files stay text", () => {
  const name = "../\u001b[2J\u009b\u202e\nforged";
  const files = {
    a: zipFile({ [`${name}.npy`]: failing, [`${name}.i`]: integers }),
    b: safetensorsFile({ [name]: [name, Uint8Array.of(0)] }),
    c: safetensorsFile({ [name]: ["F32", Uint8Array.of(0)] }),
  };
  for (const flags of [[], ["--json"]]) {
    const { stdout, stderr } = scan(files, "a", "b", "c", ...flags);
    expect(stdout).toContain("../\\u001b[2J");
    expect(stdout + stderr).not.toMatch(/(?!\n)[\p{Cc}\u202e]|^forged/mu);
  }
});

test("--raw reads floats that look like text", () => {
  expect(scan({ a: "1.5\n2.5\n" }, "a", "--type", "f32").stderr).toMatch(/text file.*--raw/);
  expect(scan({ a: "1.5\n2.5\n" }, "a", "--type", "f32", "--raw")).toMatchObject({
    status: 0,
    stdout: "a: f32, shape (2): no NaN in 2 values\n",
  });
});
