import { chmodSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/process.js";
import { snan } from "../support/trace.js";

const MARKED =
  'import { checked } from "snan";\r\nchecked.operators();\r\nexport const half = (x) => x / 2;\r\n';

test("a fault in one file leaves every file as it was", () => {
  const cwd = scratchFolder({ "a.js": MARKED, "b.js": "run();\n checked.operators();" });
  expect(snan(["compile", "."], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("b.js:2:2: checked"),
  });
  expect(readFileSync(join(cwd, "a.js"), "utf8")).toBe(MARKED);
});

test("it keeps a file's mode, first line, line ends and the spelling of its sources, and skips node_modules", () => {
  const map = {
    version: 3,
    file: "a.js",
    sourceRoot: "",
    sources: ["../src/a.ts"],
    names: [],
    mappings: ";;;AAAA",
  };
  const code = `#!/usr/bin/env node\r\n${MARKED}//# source${"MappingURL"}=a.js.map`;
  const cwd = scratchFolder({ "a.js": code, "a.js.map": JSON.stringify(map), "node_modules/b.js": MARKED });
  chmodSync(join(cwd, "a.js"), 0o755);
  expect(snan(["compile", ".", "a.js"], { cwd }).stdout).toBe("snan: compiled 1 of 1 file\n");
  expect(readFileSync(join(cwd, "a.js"), "utf8")).toMatch(
    /^#!.*\r\n.*\r\n.*\r\n.*redo.*\r\n\/\/# \w+=a\.js\.map$/,
  );
  expect(statSync(join(cwd, "a.js")).mode & 0o777).toBe(0o755);
  expect(JSON.parse(readFileSync(join(cwd, "a.js.map"), "utf8"))).toMatchObject({
    ...map,
    mappings: expect.any(String),
  });
});

test.each([
  [[], "needs a file or a folder"],
  [["absent"], "cannot find absent"],
  [["a.ts"], "a.ts is not JavaScript"],
  [["latin.js"], "latin.js is not UTF-8"],
])("compile %s is refused", (args, text) => {
  const cwd = scratchFolder({ "a.ts": MARKED, "latin.js": Buffer.from(`${MARKED}// \xe9`, "latin1") });
  expect(snan(["compile", ...args], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(text),
  });
});
