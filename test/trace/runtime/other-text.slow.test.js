import { expect, test } from "vitest";
import { projectFolder, snan, traceRun } from "../../support/trace.js";

const lib = (first, second) =>
  `const zero = Number(process.argv.length > 99);\nconsole.log(zero / zero);${first}\nzero; ${second}\n`;
const IGNORE = "// snan-ignore";
const REWRITTEN = "lib.js was rewritten with no source map, so its places are those of the rewritten code";
const READ = 'const file = require.resolve("./lib.js"), text = require("fs").readFileSync(file, "utf8");';
const HOOK = `${READ} require.extensions[".js"] = (m) => m._compile("\\n" + text, file); require(file);`;
const LOADER = `export async function load(url, context, next) {
  const loaded = await next(url, url.endsWith("lib.js") ? { format: "module" } : context);
  return url.endsWith("lib.js") ? { ...loaded, source: "\\n" + loaded.source } : loaded;
}`;
const project = (main, text) =>
  projectFolder({ "package.json": "{}", "main.cjs": main, "lib.js": text, "loader.mjs": LOADER });

test.each([
  ["a require hook", HOOK],
  ["node:vm", `${READ} require("vm").runInThisContext("\\n" + text, file);`],
  [
    "a loader",
    'require("module").register("./loader.mjs", require("url").pathToFileURL(__filename)); import("./lib.js");',
  ],
])("where %s moves lines, the file is neither quoted nor obeyed", (_name, main) => {
  const cwd = project(main, lib("", IGNORE));
  const { status, stderr, origins } = traceRun(["--fail", "main.cjs"], { cwd });
  expect([status, origins]).toMatchObject([1, [{ line: 3, verdict: "fact" }]]);
  expect(stderr).toContain(REWRITTEN);
  expect(stderr).not.toContain(`zero; ${IGNORE}`);
  expect(snan(["run", "--trap", "main.cjs"], { cwd })).toMatchObject({ status: 1, stdout: "" });
});

test("a map that a hook leaves behind is not followed", () => {
  const map = btoa(JSON.stringify({ version: 3, sources: ["lib.ts"], mappings: "AAAA;AAUA;AAUA" }));
  const cwd = project(HOOK, `${lib("", "")}//# source${"MappingURL"}=data:application/json;base64,${map}`);
  const { stderr, origins } = traceRun(["main.cjs"], { cwd });
  expect(origins).toMatchObject([{ line: 3 }]);
  expect(stderr).toContain(REWRITTEN);
  expect(stderr).not.toContain("lib.ts");
});

test("a wrapper that moves no line leaves comments in force", () => {
  const main = `${READ} require("vm").runInThisContext("(() => {" + text + "\\n})()", file);`;
  const { status, origins } = traceRun(["--fail", "main.cjs"], { cwd: project(main, lib(IGNORE, "")) });
  expect([status, origins]).toMatchObject([0, [{ line: 2, verdict: "accepted" }]]);
});

test("a file that changes after it was loaded is neither quoted nor obeyed", () => {
  const main = `${READ} require(file); require("fs").writeFileSync(file, "\\nother(); ${IGNORE}");`;
  const { status, stderr } = traceRun(["--fail", "main.cjs"], { cwd: project(main, lib("", "")) });
  expect(status).toBe(1);
  expect(stderr).toContain("lib.js changed after it was loaded");
  expect(stderr).not.toContain("other()");
});
