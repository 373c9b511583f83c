import { win32 } from "node:path";
import { describe, expect, test } from "vitest";
import { pathOn, withoutRoot } from "../../../../src/rewrite/file-names.js";
import { readSourceMap, sourceName } from "../../../../src/rewrite/source-map.js";
import { isUsersFile } from "../../../../src/trace/model/owners.js";
import { runModule } from "../../../support/process.js";
import { launchCases } from "./launch-cases.js";

launchCases(process.execPath);

test.each([
  ["/app/.pnp.cjs", false],
  ["/app/.pnp.loader.mjs", false],
  ["/app/.yarn/cache/a-npm-1.zip/node_modules/a/index.js", false],
  ["C:\\app\\.yarn\\unplugged\\a-npm-1\\node_modules\\a\\index.js", false],
  ["/app/.yarn/releases/yarn-4.cjs", false],
  ["/app/.yarn/__virtual__/ui-virtual-1/1/packages/ui/index.js", true],
  ["/app/my.pnp.cjs", true],
])("whether %s is the user's own: %s", (file, isOwn) => {
  expect(isUsersFile(file)).toBe(isOwn);
});

describe("Windows, as far as another system can tell", () => {
  test.each([
    ["file:///C:/my%20app/src/a.ts", "C:\\my app"],
    ["C:/my app/src/a.ts", "C:\\my app"],
    ["file://localhost/C:/app/src/a.ts", "C:\\app"],
    ["file://server/share/my%20app/src/a.ts", "\\\\server\\share\\my app"],
  ])("%s is under %s", (file, root) => {
    expect(pathOn(file, true)).toBe(win32.join(root, "src", "a.ts"));
  });

  test("a bundler's root is dropped in either spelling", () => {
    expect(withoutRoot("C:/app/a.js C:\\app\\b.ts", "C:/app")).toBe("a.js b.ts");
  });

  test.each(["C:\\app", "\\\\server\\share"])("a map in %s finds its sources", (root) => {
    const text = JSON.stringify({ version: 3, sources: ["../src/a.ts"], names: [], mappings: "AAAA" });
    const map = readSourceMap(text, win32.join(root, "dist", "a.js"));
    expect(pathOn(sourceName(map, 0), true)).toBe(win32.join(root, "src", "a.ts"));
  });

  test("other names stay as they are", () => {
    for (const name of ["webpack://app/a.js", "node:fs", "src/a.js"]) expect(pathOn(name, true)).toBe(name);
    expect(pathOn("file://server/share/a.js", false)).toBe("file://server/share/a.js");
  });

  function onWindows(expression) {
    const { stdout, stderr } = runModule(`import childProcess from "node:child_process";
      Object.defineProperty(process, "platform", { value: "win32" });
      childProcess.spawn = (file, args) => ({ line: args.at(-1), emit() {} });
      const { spawnProgram, windowsNames } = await import("./dist/esm/cli/run/command.js");
      console.log(JSON.stringify(${expression}));`);
    expect(stderr).toBe("");
    return JSON.parse(stdout);
  }

  test("PATHEXT gives a command's endings", () => {
    expect(onWindows('[windowsNames("jest", ".CMD;.EXE;"), windowsNames("a.b", ".COM")]')).toEqual([
      ["jest.cmd", "jest.exe"],
      ["a.b", "a.b.com"],
    ]);
  });

  test("a .cmd file's arguments are escaped", () => {
    const args = JSON.stringify(["%PATH%", "out\\"]);
    expect(onWindows(`spawnProgram("jest.cmd", ${args}).line`)).toBe(
      '""jest.cmd" "%%cd:~,%PATH%%cd:~,%" "out\\\\""',
    );
  });
});
