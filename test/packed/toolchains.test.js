// The preloads for Bun and Deno, and the loader: marked files are compiled, and all others load as before.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, inject, test } from "vitest";
import { engineBinary, installEngines } from "../engines/binaries.js";
import { output, run, scratchFolder } from "../support/process.js";
import { filesOfRecipe } from "./doc-blocks.js";
import { OFFLINE, rspackScript } from "./toolchains.js";

installEngines();

const [bun, deno] = ["bun", "deno"].map(engineBinary);
const IMPORT = 'import { checked } from "snan";';
const REQUIRE = 'const { checked } = require("snan");';
const JSX = `/** @jsxRuntime classic */ /** @jsx Array */ ${IMPORT}`;
const marked = (head, type = "", use = "zero / zero") =>
  `${head}\nchecked.operators();\nconst zero${type} = 0;\nconsole.log(${use});`;

const MARKED = {
  "a.js": marked(IMPORT),
  "a.cjs": marked(REQUIRE),
  "a.ts": marked(IMPORT, ": number"),
  "a.mts": marked(IMPORT, ": number"),
  "a.cts": marked(REQUIRE, ": number"),
  "a.jsx": marked(JSX, "", "<b x={zero / zero} />"),
  "a.tsx": marked(JSX, ": number", "<b x={zero / zero} />"),
};

const UNMARKED = {
  "main.js": `import sloppy from "./old/sloppy.js"; import geolib from "geolib"; import { Kind } from "./kind.ts";
    import data from "./data.json" with { type: "json" }; import text from "./kind.ts" with { type: "text" };
    console.log(sloppy, typeof geolib.getDistance, Kind.B, data, text);`,
  "old/package.json": '{ "type": "commonjs" }',
  "old/sloppy.js": "with ({ a: 1 }) module.exports = [a, this === exports, 0 / 0];",
  "kind.ts": "// checked.operators() is only named here.\nexport enum Kind { A, B }",
  "data.json": '{ "hint": "checked.operators()" }',
};

function project(files) {
  const manifest = '{ "type": "module", "dependencies": { "snan": "*", "geolib": "*" } }';
  return { cwd: scratchFolder({ "package.json": manifest, ...files }, inject("project")), env: OFFLINE };
}

const raisedIn = (file) =>
  new RegExp(`div\\(0, 0\\) has no numeric result.*?at [^\\n]*/${file}[^:]*:4:`, "s");

describe.each([
  ["Bun", bun, ["run"], "snan/bun"],
  ["Deno", deno, ["run", "--allow-read"], "npm:snan/operators"],
])("%s", (_name, engine, flags, preload) => {
  const preloaded = [...flags, "--preload", preload];

  test.each(Object.keys(MARKED))("compiles %s, and keeps its lines", (file) => {
    expect(run(engine, [...preloaded, `./${file}`], project(MARKED)).stderr).toMatch(raisedIn(file));
  });

  test("loads unmarked files and packages as before", () => {
    const where = project(UNMARKED);
    expect(output(engine, [...preloaded, "./main.js"], where)).toBe(
      output(engine, [...flags, "./main.js"], where),
    );
  });

  test("refuses a misplaced marker, at its place", () => {
    const where = project({ "a.ts": marked(`${IMPORT} console.log("ran");`) });
    const { stdout, stderr } = run(engine, [...preloaded, "./a.ts"], where);
    expect([stdout, stderr]).toEqual(["", expect.stringMatching(/a\.ts:2:1: .*first/)]);
  });

  test("is told what to preload, where it has not", () => {
    expect(run(engine, [...flags, "./a.js"], project(MARKED)).stderr).toContain(`with --preload ${preload}`);
  });
});

test.each([
  ["a.ts", {}, "--preload", "snan/operators"],
  ["a.ts", filesOfRecipe("Bun")],
  ["query.js", { "query.js": 'import "./a.ts?again";' }, "--preload", "snan/bun"],
  ["test", { ...filesOfRecipe("Bun"), "a.test.ts": 'test("a", () => import("./a.ts"));' }],
  [
    "worker.js",
    {
      "worker.js":
        'new Worker("./a.ts", { preload: ["snan/bun"] }).onerror = (e) => console.error(e.message);',
    },
  ],
])("bun %s compiles, with %j", (command, files, ...flags) => {
  expect(run(bun, [...flags, command], project({ ...MARKED, ...files })).stderr).toMatch(raisedIn("a.ts"));
});

test("snan/bun says that it is not for Node", () => {
  const { stderr } = run(process.execPath, ["--import", "snan/bun", "a.js"], project(MARKED));
  expect(stderr).toContain("snan/bun is for Bun");
});

test.each([
  ["development", true],
  ["production", false],
])("under Rspack, snan/webpack traces in %s: %s", (mode, traces) => {
  const where = project({
    "main.js": MARKED["a.js"],
    "build.js": `import { rspack } from "@rspack/core"; import snan from "snan/webpack";
      rspack({ mode: "${mode}", entry: "./main.js", plugins: [snan({ trace: true })] }, () => {});`,
  });
  output(process.execPath, ["build.js"], where);
  expect(readFileSync(join(where.cwd, "dist/main.js"), "utf8").includes("__snan")).toBe(traces);
  expect(run(process.execPath, ["dist/main.js"], where).stderr).toContain("div(0, 0) has no numeric result");
});

describe("snan/loader", () => {
  function build(rule, mode, source = MARKED["a.ts"]) {
    const where = project({ "src/main.ts": source, "build.js": rspackScript(rule, mode) });
    const bundle = () => readFileSync(join(where.cwd, "out/main.js"), "utf8");
    return { ...run(process.execPath, ["build.js"], where), bundle, where };
  }

  test.each([
    ["production", /trace is ignored/g, false],
    ["development", /Other files .* run untraced/g, true],
  ])("says once what it leaves untraced, in %s", (mode, notice, traces) => {
    const { status, stderr, bundle } = build({ options: { trace: true } }, mode);
    expect([status, stderr.match(notice)?.length, bundle().includes("__snan")]).toEqual([0, 1, traces]);
  });

  test.each(["pre", "post"])("as a %s loader, brings a runtime that places a birth", (enforce) => {
    const source = 'const text: string = "wide";\nconsole.log(0, Number(text) + "px");';
    const { where } = build({ enforce, options: { trace: true } }, "development", source);
    expect(run(process.execPath, ["out/main.js"], where).stderr).toMatch(/"wide"\) at src\/main\.ts:2:16/);
  });

  test("refuses a bad option", () => {
    expect(build({ options: { exclude: "vendor" } }).stderr).toContain(
      "snan/loader: exclude must be an array",
    );
  });

  test("refuses a misplaced marker, at its place", () => {
    expect(build({}, "production", marked(`${IMPORT} console.log(1);`)).stderr).toMatch(
      /main\.ts:2:1: .*first/,
    );
  });
});
