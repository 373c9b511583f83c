import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { REGISTER, reportOf, testLoading } from "../support/loading.js";
import { olderNodes } from "../support/nodes.js";
import { run, scratchFolder } from "../support/process.js";
import { installTools, NODE_22, TOOLS } from "../support/tools.js";
import { engineBinary, installEngines } from "./binaries.js";

installEngines();
installTools();

const TYPED =
  "interface A {}\n\nconst ratio = (a: number, b: number) => a / b;\nconsole.log(ratio(0, 0));\nexport {};\n";
// What @babel/register does.
const PIRATE = `require("pirates").addHook(
  (code, fileName) => require("typescript").transpileModule(code, { fileName, compilerOptions: { inlineSourceMap: true } }).outputText,
  { exts: [".ts"] });`;

function project() {
  const cwd = scratchFolder({
    "app.ts": TYPED,
    "app.mts": TYPED,
    "pirate.cjs": PIRATE,
    "tsconfig.json":
      '{ "compilerOptions": { "module": "commonjs", "types": [] }, "ts-node": { "transpileOnly": true } }',
  });
  symlinkSync(TOOLS, join(cwd, "node_modules"));
  return cwd;
}

describe.each([
  ["this Node", process.execPath],
  ["Node 22", NODE_22],
  ["the newest Node", engineBinary("node")],
  ...olderNodes(),
])("%s", (_name, node) => {
  if (node !== process.execPath) testLoading(node);

  test.each([
    ["--import", "tsx", "app.mts"],
    ["--import", "tsx", "app.ts"],
    ["--require", "tsx/cjs", "app.ts"],
    ["--require", "ts-node/register", "app.ts"],
    ["--require", "./pirate.cjs", "app.ts"],
  ])("%s %s %s, after snan and before it", (flag, loader, file) => {
    const cwd = project();
    const after = reportOf(node, cwd, [flag, loader, file]);
    expect(after).toContain(`${file}:3:43`);
    expect(after).not.toContain("untraced");
    const before = run(node, [flag, loader, "--import", REGISTER, file], { cwd });
    expect([before.status, before.stdout], before.stderr).toEqual([0, "NaN\n"]);
    expect(before.stderr).toContain(`${file}:3:43`);
  });
});
