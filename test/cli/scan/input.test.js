// What is refused, and what is not, without a process for each case.
import { closeSync, openSync, writeFileSync } from "node:fs";
import { deflateSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { partsOf } from "../../../src/cli/scan/contents.js";
import { identify } from "../../../src/cli/scan/identify.js";
import { readNpy } from "../../../src/cli/scan/npy.js";
import { pullRange, Source } from "../../../src/cli/scan/source.js";
import { UsageError } from "../../../src/cli/usage.js";
import { npyFile, npyHeader, npyOf, safetensorsFile, safetensorsHeader, zipFile } from "../../support/npy.js";
import { scratchFolder } from "../../support/process.js";

const bytes = (...pieces) =>
  Buffer.concat(
    pieces.map((piece) =>
      Buffer.from(piece.buffer && !Buffer.isBuffer(piece) ? piece.buffer : piece, "latin1"),
    ),
  );

function sourceOf(file, size) {
  let done = 0;
  return new Source((into) => {
    const count = file.copy(into, 0, done, done + 5000);
    done += count;
    return count;
  }, size);
}

/** Any error but a `UsageError` is thrown. */
async function outcome(source, type) {
  const result = { nans: 0, problems: "" };
  try {
    for await (const part of partsOf("a", source, { type, warn() {} })) {
      result.nans += part.tally?.total ?? 0;
      if (part.mayHoldNaN) result.problems += part.reason;
    }
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    result.problems += error.message;
  }
  return result;
}

async function outcomeOfFile(path, file, type) {
  writeFileSync(path, file);
  const descriptor = openSync(path, "r");
  try {
    return await outcome(new Source(pullRange(descriptor, 0, file.length), file.length, descriptor), type);
  } finally {
    closeSync(descriptor);
  }
}

const floats = new Float64Array(10_000).map((_, i) => Math.sin(i + 1));
const failing = npyOf("<f8", Float64Array.of(1, NaN, 3));
const clean = npyOf("<f4", Float32Array.of(1, 2));

test.each([
  ["Parquet", bytes("PAR1", floats, "PAR1")],
  ["Parquet", bytes("PAR1\x15\x04\x15\x20", floats)],
  ["Arrow (Feather) file", bytes("ARROW1\0\0", floats)],
  ["Feather", bytes("FEA1", floats, "FEA1")],
  ["Arrow stream", bytes("\xff\xff\xff\xff\x78\0\0\0\x10\0\0\0\0\0\n\0", floats)],
  ["HDF5", bytes("\x89HDF\r\n\x1a\n", floats)],
  ["HDF5", bytes("a user block".padEnd(2048), "\x89HDF\r\n\x1a\n", floats)],
  ["NetCDF", bytes("CDF\x02\0\0\0\0\0\0\0\n\0\0\0\x01", floats)],
  ["GGUF", bytes("GGUF\x03\0\0\0", floats)],
  ["PyTorch", zipFile({ "archive/data/0": bytes(floats), "archive/data.pkl": bytes("\x80\x02}.") })],
  ["PyTorch", bytes("\x80\x02\x8a\nl\xfc\x9cF\xf9 j\xa8P\x19.\x80", floats)],
  ["pickle", bytes("\x80\x04\x95\x10\x01\0\0\0\0\0\0\x8c", floats, ".")],
  ["pickle", bytes("\x80\x02cnumpy.core.multiarray\n_reconstruct\n", floats, ".")],
  ["MATLAB", bytes("MATLAB 5.0 MAT-file".padEnd(128), floats)],
  ["ONNX", bytes("\x08\x08\x12\x07pytorch\x1a\x032.1", floats)],
  ["TIFF", bytes("II*\0\x08\0\0\0", floats)],
  ["writeBin()", gzipSync(bytes("X\n\0\0\0\x03\0\x04", floats))],
  ["xz", bytes("\xfd7zXZ\0\0\x04", floats)],
  ["zstd", bytes("\x28\xb5\x2f\xfd\x24\0\0\0", floats)],
  ["bzip2", bytes("BZh91AY&SY", floats)],
  ["zlib", deflateSync(floats)],
  ["tar archive", gzipSync(bytes("a.npy".padEnd(257, "\0"), "ustar\0", floats))],
  ["Git LFS", bytes("version https://git-lfs.github.com/spec/v1\n")],
  ["text file", bytes("1.5,2.5\n".repeat(1000))],
  ["text file", bytes("NAME,AGE\nBOB,41\n")],
  ["text file", Buffer.from("温度,湿度\n高い,低い\n".repeat(40))],
  ["text file", Buffer.from("\ufeffимя,вес\r\nда,нет\r\n", "utf16le")],
])("%s (case %#) is refused by name, whatever the type", async (name, file) => {
  const path = `${scratchFolder()}/a`;
  for (const type of [undefined, "f64", "f32"]) {
    const refusal = { nans: 0, problems: expect.stringContaining(name) };
    expect([await outcomeOfFile(path, file, type), await outcome(sourceOf(file), type)]).toEqual([
      refusal,
      refusal,
    ]);
  }
});

test.each([
  "PAR1",
  "FEA1",
  "GGUF",
  "CDF\x01",
  "BZh9",
  "ORC",
  "II*\0",
  "\x80\x02",
  "\x80\x04\x95",
  "\x1f\x8b\x08",
  "x\x9c",
  "\x08\x07\x12",
  '12345678{"',
  "\xff\xff\xff\xff",
])("raw floats that start with %j are read", async (start) => {
  const file = Buffer.from(bytes(floats, Float64Array.of(NaN)));
  file.write(start, "latin1");
  expect(await outcomeOfFile(`${scratchFolder()}/a`, file, "f64")).toEqual({ nans: 1, problems: "" });
});

test("copies of an everyday number are not taken for text", async () => {
  for (const [type, Type] of Object.entries({ f64: Float64Array, f32: Float32Array })) {
    for (let hundredths = -1000; hundredths <= 10_000; hundredths += hundredths < 1000 ? 1 : 10) {
      const file = bytes(new Type(16).fill(hundredths / 100));
      expect(await identify("a", sourceOf(file, file.length), type)).toBe("raw");
    }
  }
  const file = bytes(new Float64Array(1000).fill(3.3).fill(NaN, 999));
  expect(await outcome(sourceOf(file), "f64")).toEqual({ nans: 1, problems: "" });
  expect((await outcome(sourceOf(file))).problems).toContain("pass --type");
});

const zeros = Buffer.alloc(2 ** 23);
const tensor = (shape, ...data_offsets) => ({ dtype: "F32", shape, data_offsets });

test.each([
  ["the limit is", bytes("\xff".repeat(8), '{"a":{"data_offsets"')],
  ["truncated, inside", bytes("\0\0\x10\0\0\0\0\0{}")],
  ["needs 4000000000000 bytes", safetensorsHeader({ a: tensor([1e12], 0, 4e12) })],
  ["needs 8 bytes", bytes(safetensorsHeader({ a: tensor([2], 0, 4) }), "1234")],
  ["overlaps", bytes(safetensorsHeader({ a: tensor([1], 0, 4), b: tensor([1], 0, 4) }), "1234")],
  ["gap", bytes(safetensorsHeader({ a: tensor([1], 4, 8) }), "12345678")],
  ["over 1 MiB", safetensorsHeader({ a: Array(5e5).fill([]) })],
  ["inflates past", zipFile({ "a.npy": bytes(clean, zeros) }, { claimed: clean.length })],
  ["bytes follow", zipFile({ "a.npy": bytes(clean, zeros) })],
  ["bytes hold 4000000000", zipFile({ "a.npy": clean }, { claimed: 4e9 })],
  ["bzip2", zipFile({ "a.npy": clean }, { method: 12 })],
  ["does not list", bytes(zipFile({ "a.npy": clean }), zipFile({ "a.npy": clean }))],
  ["its shape needs 8000000000000", gzipSync(npyFile(npyHeader("<f8", [1e12])))],
  ["other data follows", bytes(gzipSync(clean), "\0", gzipSync(failing))],
  ["gzip again", gzipSync(gzipSync(clean))],
])("a file that lies is refused: %s", async (text, file) => {
  expect((await outcomeOfFile(`${scratchFolder()}/a`, file)).problems).toContain(text);
});

test("gzip that goes on far past its header is hardly read", async () => {
  const source = sourceOf(bytes(gzipSync(clean), ...Array(1000).fill(gzipSync(zeros))));
  expect((await outcome(source)).problems).toContain("bytes follow");
  expect(source.position).toBeLessThan(2 ** 19);
});

const several = bytes(clean, npyOf("<c16", Float64Array.of(1, NaN), [1]));
const tensors = safetensorsFile({ a: ["BF16", Uint16Array.of(1, 2)], b: ["F64", Float64Array.of(NaN)] });

test.each([
  ["several arrays", several, false],
  ["safetensors", tensors, false],
  ["gzipped arrays", gzipSync(several), true],
  ["gzipped safetensors", gzipSync(tensors), true],
  ["a stored .npz", zipFile({ "a.npy": clean, "b.npy": failing }, { method: 0 }), true],
  ["a deflated .npz", zipFile({ "a.npy": clean, "b.npy": failing }), true],
])("damage to %s gets a message, or leaves the NaN found", async (_, sound, hasChecksum) => {
  const path = `${scratchFolder()}/a`;
  expect(await outcomeOfFile(path, sound)).toEqual({ nans: 1, problems: "" });
  const value = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 255, ...Buffer.from("0199(),'\"L-[] ")));
  // Without a checksum, a changed value is simply another value.
  const change = fc.tuple(fc.integer({ min: 0, max: sound.length - (hasChecksum ? 1 : 17) }), value);
  const cuts = fc.option(
    fc.nat(sound.length).filter((cut) => cut !== clean.length),
    { freq: 2 },
  );
  await fc.assert(
    fc.asyncProperty(fc.array(change, { maxLength: 3 }), cuts, async (changes, cut) => {
      const file = Buffer.from(sound.subarray(0, cut ?? undefined));
      for (const [position, byte] of changes) file[position] = byte;
      const { nans, problems } = await outcomeOfFile(path, file);
      expect(problems !== "" || nans === 1).toBe(true);
    }),
    { numRuns: 400 },
  );
});

test("headers are read as Python would write them", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom("<", ">"),
      fc.constantFrom(["f2", "f16"], ["f4", "f32"], ["f8", "f64"], ["c8", "f32"], ["c16", "f64"]),
      fc.array(fc.nat(50), { maxLength: 5 }),
      fc.boolean(),
      fc.constantFrom(1, 2, 3),
      async (order, [code, type], shape, isFortranOrder, version) => {
        const file = npyFile(npyHeader(order + code, shape, isFortranOrder), [], version);
        const source = sourceOf(file);
        expect([await readNpy(source), source.position]).toEqual([
          { type, isComplex: code[0] === "c", isBigEndian: order === ">", isFortranOrder, shape },
          file.length,
        ]);
      },
    ),
  );
  const old = npyFile('{"shape":(2L,3L),"fortran_order":True,"descr":"<f4"}');
  expect((await readNpy(sourceOf(old))).shape).toEqual([2, 3]);
});
