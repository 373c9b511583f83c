import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root } from "../../test/support/bundle.js";
import { installTools, TOOLS } from "../../test/support/tools.js";
import { heading, measureOnce, report } from "../harness.js";

const FILES = {
  "package.json": "{}",
  "empty.mjs": "",
  "three.mjs": 'import "three";',
  "libraries.mjs": 'import "three"; import "mathjs"; import "d3";',
  "mean.js": "exports.mean = (list) => list.reduce((a, b) => a + b, 0) / list.length;",
  "mean.test.js": 'test("mean", () => expect(require("./mean.js").mean([1, 3])).toBe(2));',
};
const PROGRAMS = {
  "an empty script": ["empty.mjs"],
  three: ["three.mjs"],
  "three, mathjs and d3": ["libraries.mjs"],
  "a Jest run": [join(TOOLS, "jest/bin/jest.js")],
};

installTools();
// A project of its own, so that its cache starts empty.
const cwd = mkdtempSync(join(tmpdir(), "snan-start-up-"));
const packages = join(cwd, "node_modules");
mkdirSync(packages);
symlinkSync(join(root, "node_modules/three"), join(packages, "three"));
for (const name of ["mathjs", "d3"]) symlinkSync(join(TOOLS, name), join(packages, name));
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(cwd, name), text);

const node = (args) => execFileSync(process.execPath, args, { cwd, stdio: "pipe" });
try {
  for (const [name, args] of Object.entries(PROGRAMS)) {
    const traced = () => node([join(root, "dist/esm/cli/main.js"), "run", ...args]);
    node(args);
    rmSync(join(packages, ".cache"), { recursive: true, force: true });
    const { cold } = measureOnce({ cold: traced }, { rounds: 1 });
    const { plain, warm } = measureOnce({ plain: () => node(args), warm: traced }, { rounds: 3 });
    heading(`Whole process: ${name}`);
    report("untraced", plain, { unit: "s" });
    report("snan run, with an empty cache", cold, { unit: "s" });
    report("snan run, with a warm cache", warm, { unit: "s", atMost: Number((2 * plain + 0.25).toFixed(2)) });
    if (name !== "three") continue;
    report("with a warm cache, over untraced", warm / plain, { atMost: 3.5 });
    report("with an empty cache, over untraced", cold / plain, { atMost: 7 });
  }
} finally {
  rmSync(cwd, { recursive: true, force: true });
}
