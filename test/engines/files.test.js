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
np.save("complex", np.zeros(2, complex)); np.save("records", np.zeros(2, "f8,i4")); np.savez("zip", [1.0]); np.savetxt("text", [1, np.nan])`,
  );
  expect([
    scanned(cwd, "scalar.npy").groups[0].positions,
    scanned(cwd, "empty.npy").count,
    scanned(cwd, "raw", "--type", "f32").count,
  ]).toEqual([[[]], 0, 1]);
  for (const [name, text] of Object.entries({
    "complex.npy": "complex numbers",
    "records.npy": "records",
    "zip.npz": "unzip",
    text: "text file",
  })) {
    expect(snan(["scan", name], { cwd })).toMatchObject({ status: 2, stderr: expect.stringContaining(text) });
  }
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
