// Node for Windows, under Wine. It is not Windows.
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, inject, test } from "vitest";
import { output, writeFiles } from "../support/process.js";
import { Wine } from "./wine.js";

const SNAN = "node_modules/snan/dist/esm/cli/main.js";
const MOCHA = "node_modules/mocha/bin/mocha.js";
const scripts = {
  test: "mocha",
  set: "set NODE_OPTIONS=--no-warnings&& node app.js",
  quoted: 'set "node_options=--no-warnings" && node app.js',
  cleared: "set NODE_OPTIONS=&& node app.js",
  batch: "serve.bat",
};
const FILES = {
  "package.json": JSON.stringify({ scripts }),
  "app.js": 'console.log(({}).limt * 1.1 > 1, "[" + process.env.NODE_OPTIONS + "]");',
  "serve.bat": "set NODE_OPTIONS=--no-warnings\r\nnode app.js\r\n",
  "sous dossier/café.js": "exports.mean = (all) => all.length / all.length;",
  "test/a.js": 'it("mean", () => console.log(require("../sous dossier/café.js").mean([]) > 1));',
  "kids.js": `require("child_process").execSync("set NODE_OPTIONS=--no-warnings&& node app.js");
    new (require("worker_threads").Worker)("./app.js");`,
  "lib.mjs": `import { checked, defineException } from "snan"; checked.uses();
    (defineException("M", "no price").defer() * 3).toFixed(2);`,
};

let wine;
let cwd;
beforeAll(async () => {
  wine = new Wine();
  cwd = writeFiles(join(wine.drive, "My Prój (x86)"), FILES);
  writeFileSync(join(cwd, "é.f64"), Float64Array.of(1, Number.NaN));
  output("npm", ["install", "--ignore-scripts", "--no-bin-links", inject("tarball"), "mocha@10"], { cwd });
  await wine.shim(join(cwd, SNAN), join(cwd, "node_modules/.bin/snan"));
  await wine.shim(join(cwd, MOCHA), join(cwd, "node_modules/.bin/mocha"));
  output(process.execPath, [SNAN, "run", "--update-baseline", "--baseline", "linux.json", MOCHA], { cwd });
  rmSync(join(cwd, "node_modules/.cache"), { recursive: true });
});
afterAll(() => wine?.close());

describe.each([20, 22])("Node %d", (major) => {
  let windows;
  beforeAll(() => {
    windows = wine.withNode(major, cwd);
  });
  const snan = (...args) => ["node", SNAN, ...args];
  const ending = (status, text) => ({ status, text: expect.stringMatching(text) });

  test.each([
    ["is for Windows", ["node", "-p", "process.platform"], 0, /win32/],
    ["traces a script", snan("run", "--fail", "app.js"), 1, /at app\.js:1:23/],
    ["traces a child and a worker", snan("run", "kids.js"), 0, /2 NaNs born/],
    ["traces past set", snan("run", "--fail", "npm", "run", "set"), 1, /\[--no-warnings\].*at app\.js/s],
    [
      "traces past a quoted set",
      snan("run", "--fail", "npm", "run", "quoted"),
      1,
      /\[--no-warnings\].*at app\.js/s,
    ],
    [
      "traces past an empty set",
      snan("run", "--fail", "npm", "run", "cleared"),
      1,
      /\[undefined\].*at app\.js/s,
    ],
    [
      "owns up to a batch file's set",
      snan("run", "npm", "run", "batch"),
      0,
      /serve\.bat.*replaces NODE_OPTIONS/,
    ],
    ["excludes by a backslash", snan("run", "--exclude", ".\\app.js", "app.js"), 0, /it was excluded/],
    [
      "excludes by a whole path",
      snan("run", "--exclude", "C:\\My Prój (x86)", "app.js"),
      0,
      /it was excluded/,
    ],
    ["compiles markers as they load", ["node", "--import", "snan/operators", "lib.mjs"], 1, /M: no price/],
    ["scans a file", snan("scan", "--type", "f64", "é.f64"), 1, /1 NaN in 2 values/],
    [
      "reads Linux's baseline, through snan.cmd and npm",
      ["cmd", "/c", "node_modules\\.bin\\snan.cmd run --fail --baseline linux.json npm test"],
      0,
      /1 site accepted/,
    ],
  ])("%s", (_name, command, status, text) => expect(windows(command)).toEqual(ending(status, text)));

  test("keeps a lower-case node_options", () => {
    const result = windows(snan("run", "app.js"), { node_options: "--no-warnings" });
    expect(result).toEqual(ending(0, /\[--no-warnings\].*at app\.js/s));
  });

  test("writes Linux's baseline, SARIF and a cache, through mocha.cmd", () => {
    const baseline = `windows${major}.json`;
    const command = snan("run", "--sarif", "out.sarif", "--update-baseline", "--baseline", baseline, "mocha");
    expect(windows(command)).toEqual(ending(0, /1 added/));
    const read = (file) => readFileSync(join(cwd, file), "utf8");
    expect(read(baseline)).toBe(read("linux.json"));
    expect(read("out.sarif")).toContain("sous%20dossier/caf%C3%A9.js");
    expect(existsSync(join(cwd, "node_modules/.cache/snan"))).toBe(true);
  });

  test("compiles built files", () => {
    cpSync(join(cwd, "lib.mjs"), join(cwd, "dist/lib.mjs"));
    expect(windows(snan("compile", "dist"))).toEqual(ending(0, /compiled 1 of 1/));
    expect(windows(["node", "dist/lib.mjs"])).toEqual(ending(1, /M: no price/));
  });
});
