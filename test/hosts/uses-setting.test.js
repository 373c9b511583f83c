// Which files the `uses` setting of a package.json marks, and how a faulty setting is refused.
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { root } from "../support/bundle.js";
import { run } from "../support/process.js";
import { projectFolder, snan, traceRun } from "../support/trace.js";

const manifest = (field, rest) => JSON.stringify({ ...rest, snan: field });
const PROBE = 'try { 0 / 0 < 1; console.log("bare"); } catch (error) { console.log("raised"); }';

function project(files) {
  const cwd = projectFolder(files);
  mkdirSync(join(cwd, "node_modules"), { recursive: true });
  symlinkSync(root, join(cwd, "node_modules/snan"));
  return cwd;
}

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
  expect(snan(["compile", "dist"], { cwd }).stdout).toBe("snan: compiled 1 of 1 file\n");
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
