// Which files the `uses` setting of a package.json marks, and how a faulty setting is refused.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { run } from "../../support/process.js";
import { linkedProject as project, testPrograms } from "../../support/programs.js";
import { snan, traceRun } from "../../support/trace.js";

const manifest = (field, rest) => JSON.stringify({ ...rest, snan: field });
const PROBE = 'try { 0 / 0 < 1; console.log("bare"); } catch (error) { console.log("raised"); }';

const node = (cwd, file) => run(process.execPath, ["--import", "snan/operators", file], { cwd });

test("the nearest package.json with `uses` decides, and never for node_modules", () => {
  const files = [
    "src/a.js",
    "src/b.mjs",
    "src/old/c.js",
    "packages/linked/d.js",
    "packages/own/e.js",
    "packages/own/lib/f.js",
    "node_modules/dep/g.js",
    "h.js",
  ];
  const cwd = project({
    "package.json": manifest({ uses: ["./src/**", "!src/old/**", "packages/**/*.js", "**/g.js"] }),
    "packages/linked/package.json": manifest({ link: "../errors.js" }, { type: "module" }),
    "packages/own/package.json": manifest({ uses: ["lib/*.js"] }),
    "node_modules/dep/package.json": manifest({ uses: ["*.js"] }),
    "g.js": "",
    "main.mjs": files.map((file) => `await import("./${file}");`).join(""),
    ...Object.fromEntries(files.map((file) => [file, PROBE])),
  });
  const { stdout, stderr } = node(cwd, "main.mjs");
  expect([stdout.trim().split("\n").join(), stderr]).toEqual([
    "raised,raised,bare,raised,bare,raised,bare,bare",
    "",
  ]);
});

test("a file keeps its first line and its directives", () => {
  const code = `#!/usr/bin/env node\n"use strict"\nconsole.log((function () { return this; })())\n${PROBE}`;
  const cwd = project({ "package.json": manifest({ uses: ["*.js"] }), "a.js": code });
  expect(node(cwd, "a.js").stdout).toBe("undefined\nraised\n");
});

test.each([
  [{ use: ["*.js"] }, '"snan" has no key "use"'],
  [{ uses: "*.js" }, '"uses" in "snan" must be a list of globs'],
  [{ uses: ["*.js"], untagged: "log" }, '"untagged" in "snan" must be "warn" or "raise", not "log"'],
  [{ strict: true }, '"strict" in "snan" does nothing without "uses"'],
  [{ uses: ["*.js", "scr/**"] }, '"scr/**" in "uses" matches no file'],
  [{ uses: ["../**/*.js"] }, "matches no file"],
  [{ uses: ["!old/**"] }, "only leaves files out"],
  [["*.js"], '"snan" must be an object'],
])("%j is refused", (field, reason) => {
  const cwd = project({ "package.json": manifest(field), "a.js": PROBE });
  for (const { status, stdout, stderr } of [node(cwd, "a.js"), snan(["compile", "a.js"], { cwd })]) {
    expect([status > 0, stdout]).toEqual([true, ""]);
    expect(stderr).toContain(reason);
    expect(stderr).toContain("package.json");
  }
});

test("a bundle is marked where its map leads to a marked source, once, and needs no sources beside it", () => {
  const sources = project({
    "src/main.js": `import "../other.js"; import { unchecked } from "snan";\n${PROBE}\n{ unchecked.operators(); ${PROBE} }`,
    "other.js": PROBE,
    "package.json": "{}",
  });
  const entryPoints = [join(sources, "src/main.js")];
  const options = {
    entryPoints,
    bundle: true,
    format: "esm",
    external: ["snan"],
    sourcemap: "inline",
    write: false,
  };
  const [{ text }] = buildSync({ ...options, outfile: join(sources, "dist/main.mjs") }).outputFiles;
  const cwd = project({ "package.json": manifest({ uses: ["src/**/*.js"] }), "dist/main.mjs": text });
  expect(snan(["compile", "dist"], { cwd }).stdout).toBe(
    'snan: compiled 1 of 1 file: 1 by "uses", 0 by written markers alone\n',
  );
  expect(snan(["compile", "dist"], { cwd }).stdout).toBe("snan: compiled 0 of 1 file\n");
  expect(node(cwd, "dist/main.mjs").stdout).toBe("bare\nraised\nbare\n");
});

test("a traced run notices a change of the setting, and a warning hides no finding", () => {
  const cwd = project({
    "package.json": "{}",
    "a.js": "const total = {}.price * 2;\nconsole.log(total > 1);",
  });
  const runWith = (field) => {
    writeFileSync(join(cwd, "package.json"), manifest(field));
    return traceRun(["--fail", "a.js"], { cwd });
  };
  const plain = runWith(undefined);
  expect(runWith({ uses: ["a.js"] }).stdout).toBe("");
  const warned = runWith({ uses: ["a.js"], untagged: "warn" });
  expect([warned.stdout, warned.status]).toEqual([plain.stdout, 1]);
  expect(warned.stderr).toMatch(/TracedNaN: undefined \* 2 at .*a\.js:1/);
  expect(warned.origins.map(({ line, status }) => [line, status])).toEqual(
    plain.origins.map(({ line, status }) => [line, status]),
  );
});

testPrograms(new URL("setting/", import.meta.url));

const mapTo = (source, more) =>
  JSON.stringify({ version: 3, sources: [source], names: [], mappings: "AAAA", ...more });
const TYPESCRIPT = { "package.json": manifest({ uses: ["src/**/*.ts"] }), "src/app.ts": PROBE };
const WITH_MAP = {
  "dist/app.js": `${PROBE}\n//# sourceMappingURL=app.js.map`,
  "dist/app.js.map": mapTo("../src/app.ts"),
};

test.each([
  ["sourceMap", { "dist/app.js": PROBE }],
  ["sourceRoot", { ...WITH_MAP, "dist/app.js.map": mapTo("app.ts", { sourceRoot: "/" }) }],
  ["mapRoot", { "dist/app.js": `${PROBE}\n//# sourceMappingURL=https://example.invalid/app.js.map` }],
])("a build that cannot be matched fails, and a run warns once, naming %s", (option, built) => {
  const cwd = project({ ...TYPESCRIPT, ...built, "dist/main.js": 'require("./app.js");' });
  expect(snan(["compile", "dist"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(option),
  });
  for (const file of ["dist/app.js", "dist/main.js"]) {
    const { stdout, stderr } = node(cwd, file);
    expect([stdout, stderr.match(/has marked no file/g)?.length]).toEqual(["bare\n", 1]);
  }
});

test.each([
  [
    "a script beside JavaScript sources",
    { "package.json": manifest({ uses: ["src/**"] }), "src/app.js": "" },
  ],
  [
    "a script that is left out",
    { ...TYPESCRIPT, "package.json": manifest({ uses: ["src/**", "!tools/**"] }) },
  ],
  ["another package of a workspace", { ...TYPESCRIPT, "tools/package.json": "{}" }],
])("%s runs with no warning", (_name, files) => {
  const cwd = project({ ...files, "tools/tidy.js": PROBE });
  expect(node(cwd, "tools/tidy.js")).toMatchObject({ stdout: "bare\n", stderr: "" });
});

test("a compiled build is left alone, runs without its sources and maps, and is refused once the setting changes", () => {
  const cwd = project({ ...TYPESCRIPT, ...WITH_MAP });
  for (const count of [1, 0])
    expect(snan(["compile", "dist"], { cwd }).stdout).toContain(`compiled ${count} of 1`);
  const deployed = project({
    "package.json": TYPESCRIPT["package.json"],
    "app.js": readFileSync(join(cwd, "dist/app.js")),
  });
  expect(node(deployed, "app.js")).toMatchObject({ stdout: "raised\n", stderr: "" });
  for (const field of [{ uses: ["src/**"], strict: true }, { uses: ["src/**", "!src/app.ts"] }, undefined]) {
    writeFileSync(join(cwd, "package.json"), manifest(field));
    expect(snan(["compile", "dist"], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("build them again"),
    });
    if (field) expect(node(cwd, "dist/app.js").stderr).toContain("build them again");
  }
});

test("a file that was compiled in place says that its coverage is off", () => {
  const cwd = project({ ...TYPESCRIPT, ...WITH_MAP });
  snan(["compile", "dist"], { cwd });
  const stderrWith = (env) => run(process.execPath, ["dist/app.js"], { cwd, env }).stderr;
  expect(stderrWith({})).toBe("");
  expect(stderrWith({ NODE_V8_COVERAGE: join(cwd, "coverage") })).toContain("coverage is off");
});

test("a comment in the source accepts a plain NaN, and no deferred one", () => {
  const source = `const { defineException } = require("snan");
const small = (x) =>
  // snan-ignore
  x < 1;
console.log(small(NaN));
small(defineException("Own", "own").defer());`;
  const { outputFiles } = buildSync({
    stdin: { contents: source, sourcefile: "src/app.js" },
    minify: true,
    sourcemap: "inline",
    write: false,
  });
  const cwd = project({
    "package.json": manifest({ uses: ["src/**"] }),
    "src/app.js": source,
    "built.js": outputFiles[0].text,
  });
  for (const file of ["src/app.js", "built.js"])
    expect(node(cwd, file)).toMatchObject({ stdout: "false\n", stderr: expect.stringContaining("Own: own") });
});

test.each([
  "!(width > 0)",
  "!(box.width >= 0 && box.width <= 1)",
  "width < 0 || Number.isNaN(width)",
  "box.width < 0 || Number.isNaN(box.width)",
  "width < 0 ? 1 : Number.isNaN(width) ? 2 : 3",
  "(width | 0) === width",
  "(box.width | 0) === box.width",
  "String(width) === 'wide'",
  "width || 0",
])("a warning makes no fact of %s", (guard) => {
  const code = `const width = Number("wide"), box = { width };\nconsole.log(${guard});`;
  const cwd = project({
    "package.json": manifest({ uses: ["*.js"], untagged: "warn", strict: true }),
    "a.js": code,
  });
  const { status, stderr } = traceRun(["--fail", "a.js"], { cwd });
  expect(status, stderr).toBe(0);
});
