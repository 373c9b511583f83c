// Files written by real NumPy and real R.
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { output, scratchFolder } from "../support/process.js";
import { snan } from "../support/trace.js";

const scanned = (cwd, ...args) => JSON.parse(snan(["scan", ...args, "--json"], { cwd }).stdout);
const python = (cwd, source) =>
  output(process.env.PYTHON ?? "/usr/bin/python3", ["-c", `import numpy as np\n${source}`], { cwd });

test("every version, width, byte order and memory order of .npy", () => {
  const cwd = scratchFolder();
  python(
    cwd,
    `
import itertools
for version, width, endian, order in itertools.product([1, 2, 3], "248", "<>", "CF"):
    a = np.ones((3, 5, 21), endian + "f" + width, order)
    a[0, 0, 0] = np.inf
    a[0, 1, 2] = a[2, 4, 20] = np.nan
    with open(f"{version}{width}{ord(endian)}{order}.npy", "wb") as f:
        np.lib.format.write_array(f, a, (version, 0))`,
  );
  const names = readdirSync(cwd);
  expect(names).toHaveLength(36);
  for (const name of names) {
    const groups = [
      {
        payload: "0x0",
        count: 2,
        positions: [
          [0, 1, 2],
          [2, 4, 20],
        ],
      },
    ];
    expect(scanned(cwd, name), name).toMatchObject({ type: `f${8 * name[1]}`, shape: [3, 5, 21], groups });
  }
});

test("NumPy's scalars, empty arrays, raw files, and what cannot be scanned", () => {
  const cwd = scratchFolder();
  python(
    cwd,
    `
np.save("scalar", np.nan); np.save("empty", np.zeros((0, 3))); np.float32([1, np.nan]).tofile("raw")
np.save("objects", np.array([np.nan, None])); np.save("records", np.zeros(2, "f8,i4")); np.savetxt("text", [1, np.nan])`,
  );
  expect([
    scanned(cwd, "scalar.npy").groups[0].positions,
    scanned(cwd, "empty.npy").count,
    scanned(cwd, "raw", "--type", "f32").count,
  ]).toEqual([[[]], 0, 1]);
  for (const [name, text] of Object.entries({
    "objects.npy": "Python objects",
    "records.npy": "records",
    text: "text file",
  })) {
    expect(snan(["scan", name], { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining(text) });
  }
});

test("NumPy's archives, gzipped files and files of several arrays", () => {
  const cwd = scratchFolder();
  python(
    cwd,
    `
import gzip, io, zipfile
grid = np.ones((300, 400), ">f4", "F"); grid[299, 7] = np.nan
wave = np.ones(5, ">c16"); wave[3] = complex(1, np.nan)
arrays = dict(ids=np.arange(9), names=np.array(["ab", "c"]), days=np.zeros(2, "M8[D]"), größe=grid, wave=wave, ok=np.ones(3, "c8"))
np.savez("stored", **arrays); np.savez_compressed("deflated", **arrays)
class Unseekable(io.FileIO):
    def seek(self, *_): raise OSError()
np.savez_compressed(Unseekable("descriptors.npz", "w"), **arrays)
zipfile.ZIP64_LIMIT = zipfile.ZIP_FILECOUNT_LIMIT = 1
np.savez("zip64", **arrays); np.savez_compressed(Unseekable("descriptors64.npz", "w"), **arrays)
with gzip.open("stored.npz.gz", "wb") as f: f.write(open("stored.npz", "rb").read())
for array in arrays.values():
    with open("several.npy", "ab") as f: np.save(f, array)
    with gzip.open("several.npy.gz", "ab") as f: np.save(f, array)`,
  );
  const { files } = scanned(cwd, ...readdirSync(cwd));
  expect(files).toHaveLength(8);
  for (const { file, error, arrays } of files) {
    expect([error, ...arrays], file).toMatchObject([
      undefined,
      { skipped: "integers" },
      { skipped: "text" },
      { skipped: "dates" },
      { name: file.includes("npz") ? "größe" : "array 4", groups: [{ positions: [[299, 7]] }] },
      { type: "f64", complex: true, groups: [{ positions: [[3]], parts: ["imaginary"] }] },
      { type: "f32", complex: true, count: 0 },
    ]);
  }
});

test("what Python's own modules write is refused by name", () => {
  const cwd = scratchFolder();
  python(
    cwd,
    `
import bz2, lzma, pickle, tarfile
a = np.full(10000, np.nan)
for protocol in range(6):
    for i, value in enumerate([a, {"a": a}, [np.nan] * 9, (a, a)]): pickle.dump(value, open(f"pickle-{protocol}{i}", "wb"), protocol)
open("bzip2-", "wb").write(bz2.compress(a.tobytes())); open("xz-", "wb").write(lzma.compress(a.tobytes()))
with tarfile.open("tar-", "w:gz") as f: f.add("xz-")`,
  );
  const { files } = scanned(cwd, ...readdirSync(cwd), "--type", "f32");
  expect(files).toHaveLength(27);
  for (const { file, error } of files) expect(error, file).toContain(file.split("-")[0]);
});

test("R's NA, NaN and haven's tagged NAs", () => {
  const cwd = scratchFolder();
  output(
    "Rscript",
    [
      "-e",
      'x <- c(1, NA, NaN, haven::tagged_na("a", "z"), NA_real_ + 1); writeBin(x, "raw"); saveRDS(x, "x.rds")',
    ],
    { cwd },
  );
  expect(
    scanned(cwd, "raw", "--type", "f64").groups.map(
      ({ meaning, positions }) => `${meaning.replace("the pattern of ", "")} at ${positions}`,
    ),
  ).toEqual([
    "R's NA at 1,5",
    "the canonical NaN at 2",
    "haven's tagged NA(a) at 3",
    "haven's tagged NA(z) at 4",
  ]);
  expect(snan(["scan", "x.rds"], { cwd }).stderr).toContain("writeBin()");
});
