// The package where nothing can be resolved but itself and its own dependencies.
import { cpSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, inject, test } from "vitest";
import { engineBinary } from "../engines/binaries.js";
import { root } from "../support/bundle.js";
import { olderNodes } from "../support/nodes.js";
import { output, run, scratchFolder } from "../support/process.js";
import { runWorker } from "../support/workerd.js";
import { installBare } from "./install.js";

const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const NOT_FOR_NODE = ["./assembly", "./bun", "./package.json"];
const ENTRIES = Object.keys(manifest.exports)
  .filter((entry) => !NOT_FOR_NODE.includes(entry))
  .map((entry) => `snan${entry.slice(1)}`);
const folderFor = (entry) => inject(entry === "snan/asc" ? "installed" : "bare");

test("the install holds nothing that snan does not ask for", () => {
  const { dependencies } = JSON.parse(output("npm", ["ls", "--json"], { cwd: inject("bare") }));
  expect(Object.keys(dependencies)).toEqual(["snan"]);
  expect(run(process.execPath, ["-e", 'require("typescript")'], { cwd: inject("bare") }).status).toBe(1);
});

test.each(ENTRIES)("%s loads, and type-checks without skipLibCheck", (entry) => {
  const source = `import * as all from "${entry}"; console.log(typeof all);`;
  const cwd = scratchFolder({ "main.mts": source, "main.mjs": source }, folderFor(entry));
  expect(output(process.execPath, ["main.mjs"], { cwd })).toBe("object\n");
  const args = ["--strict", "--noEmit", "--skipLibCheck", "false", "--module", "nodenext", "main.mts"];
  expect(run(join(root, "node_modules/.bin/tsc"), args, { cwd })).toMatchObject({ stdout: "", status: 0 });
});

test("the changelog begins with this version, and the oldest Node allowed is among those tested", () => {
  const changelog = readFileSync(join(inject("bare"), "node_modules/snan/CHANGELOG.md"), "utf8");
  expect(changelog.match(/^## (.*)/m)[1]).toBe(manifest.version);
  expect(olderNodes()[0][0]).toBe(`node-${manifest.engines.node.match(/[\d.]+/)[0]}.0`);
});

function expectDemoOnWorkerd(folder) {
  const worker = `export default { async test() {
    await import("./node_modules/snan/examples/missing-price.js");
    const [{ checked }, { classify }] = await Promise.all([import("snan/array"), import("snan/bits")]);
    console.log("sum", checked.sum(new Float64Array(1000).fill(2)), classify(0n));
  } };`;
  expect(runWorker(worker, folder)).toMatch(/because: no price for A-17.*sum 2000 positiveZero/s);
}

test("the demo runs under workerd, from the tarball", () => expectDemoOnWorkerd(inject("bare")));

describe("from a git URL", () => {
  let folder;
  beforeAll(() => {
    folder = installBare(`git+${pathToFileURL(root)}`);
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  test("the demo runs under workerd", () => expectDemoOnWorkerd(folder));
  test("the package has the tarball's files", () => {
    const filesIn = (top) => readdirSync(join(top, "node_modules/snan"), { recursive: true }).sort();
    expect(filesIn(folder)).toEqual(filesIn(inject("bare")));
  });
});

const UNCHANGED = join(root, "test/trace/unchanged");
const NODES = [["this Node", process.execPath], ["the newest Node", engineBinary("node")], ...olderNodes()];

describe.each(NODES)("on %s", (_name, node) => {
  test.each(["assert-text", "named-import", "other-loader", "own-loader", "require-cache"])(
    "%s prints the same under snan run and under snan/operators",
    (name) => {
      const cwd = scratchFolder({}, inject("bare"));
      cpSync(join(UNCHANGED, name), cwd, { recursive: true });
      const main = readdirSync(cwd).find((file) => file.startsWith("main."));
      const expected = output(node, [main], { cwd });
      expect(output(node, [join(inject("bare"), "node_modules/.bin/snan"), "run", main], { cwd })).toBe(
        expected,
      );
      expect(output(node, ["--import", "snan/operators", main], { cwd })).toBe(
        output(node, ["--enable-source-maps", main], { cwd }),
      );
    },
  );
});
