// Large safetensors headers, sharded models, and MATLAB's files without a signature.
import { expect, test } from "vitest";
import { partsOf } from "../../../src/cli/scan/contents.js";
import { openInput } from "../../../src/cli/scan/input.js";
import { safetensorsFile, safetensorsHeader } from "../../support/npy.js";
import { scratchFolder } from "../../support/process.js";

/** Each array of the first file, with its count of NaNs or the reason why it has none. */
async function scan(files, type) {
  const file = `${scratchFolder(files)}/${Object.keys(files)[0]}`;
  const { source, close } = openInput(file);
  const found = [];
  try {
    for await (const { shard, name, tally, reason } of partsOf(file, source, { type, warn() {} }))
      found.push([shard, name, tally?.total ?? reason].filter((field) => field !== undefined));
  } finally {
    close();
  }
  return found;
}

const nan = Buffer.from(Float64Array.of(NaN).buffer);
const entry = { dtype: "F64", shape: [1], data_offsets: [0, 8] };

test.each([
  ["brackets", JSON.stringify(Array(5e5).fill(['"}\\']))],
  ["17 MiB", "x".repeat(17 * 2 ** 20)],
])("metadata of %s is passed over", async (_, notes) => {
  const name = 'é,:{"\\';
  const m = Buffer.concat([safetensorsHeader({ __metadata__: { notes }, [name]: entry }), nan]);
  expect(await scan({ m })).toEqual([[name, 1]]);
});

test.each(["{}{}", "{} x", '{"a"}', '{"__metadata__":{},}', '{"__metadata__":{}', '{"__metadata__":{}]'])(
  "the header %s is damaged",
  async (text) => {
    const m = Buffer.concat([Buffer.of(text.length, 0, 0, 0, 0, 0, 0, 0), Buffer.from(text)]);
    await expect(scan({ m })).rejects.toThrow("it is not JSON");
  },
);

const one = safetensorsFile({ a: ["F32", Float32Array.of(1)] });
const two = safetensorsFile({ b: ["F32", Float32Array.of(NaN)], unlisted: ["F32", Float32Array.of(NaN)] });
const indexOf = (weight_map) => JSON.stringify({ metadata: {}, weight_map });

test.each(["utf8", "utf16le"])("an index in %s stands for its shards", async (encoding) => {
  const index = Buffer.from(`\ufeff${indexOf({ b: "sub/two", a: "one" })}`, encoding);
  expect(await scan({ index, one, "sub/two": two })).toEqual([
    ["one", "a", 0],
    ["sub/two", "b", 1],
    ["sub/two", "unlisted", 1],
  ]);
});

test.each([
  ["gone", "no such file"],
  ["../one", "outside"],
  ["..\\one", "outside"],
  ["/one", "outside"],
  ["C:one", "outside"],
  ["index", "not a .safetensors file"],
  ["cut", "truncated"],
  ["one", "does not hold it"],
])("a tensor placed in %s is not scanned: %s", async (shard, reason) => {
  const files = { "m/index": indexOf({ z: shard }), "m/one": one, "m/cut": one.subarray(0, -1), one };
  expect((await scan(files)).at(-1)).toEqual([shard, "z", expect.stringContaining(reason)]);
});

test.each([indexOf({}), indexOf({ a: 1 }), indexOf({ a: "one" }).slice(0, -1)])("%s is refused", (index) =>
  expect(scan({ index, one })).rejects.toThrow("index"),
);

function matrix(type, rows, name, isBigEndian) {
  const header = Buffer.from(Uint32Array.of(type, rows, rows, 0, name.length + 1).buffer);
  return Buffer.concat([
    isBigEndian ? header.swap32() : header,
    Buffer.from(`${name}\0`),
    nan.subarray(0, 8 * rows),
  ]);
}

test.each([
  ["little-endian", matrix(0, 1, "abc")],
  ["big-endian", matrix(1000, 1, "abc", true)],
  ["cut short", matrix(10, 100, "abc")],
  ["an empty matrix first", Buffer.concat([matrix(0, 0, "abc"), matrix(0, 1, "abc")])],
])("MATLAB version 4 is refused: %s", (_, m) => expect(scan({ m }, "f64")).rejects.toThrow("MATLAB"));

test.each([[[0, 0, 0, 0]], [[0, 0, 1 + 2 ** -52]], [[0, 0, 1.0000925064086919]], [[0, 5e-324, 1]]])(
  "raw floats that start with %j are read",
  async (start) => {
    const m = Buffer.from(Float64Array.of(...start, 1, 2, 3, NaN).buffer);
    expect(await scan({ m }, "f64")).toEqual([[1]]);
  },
);
