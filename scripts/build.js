// Compiles each target of asconfig.json, embeds the bytes in a module, writes the scalar helpers, then
// compiles the TypeScript and bundles what Node loads at start-up.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { appendFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";
import { buildSync } from "esbuild";
import { arrayFormulas } from "./array-formulas.js";
import { arrayLoops } from "./array-loops.js";
import { takeBuiltInsLazily } from "./built-ins.js";
import { hideCrashLines } from "./crash-lines.js";
import { pruneDeclarations } from "./declarations.js";
import { operationsModule } from "./generate.js";
import { helperModules } from "./helpers.js";
import { runtimeCopy } from "./runtime-copy.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
for (const folder of ["dist", "src/generated"]) rmSync(folder, { recursive: true, force: true });
mkdirSync("src/generated");
mkdirSync("dist/esm/hosts/node/processes/bin", { recursive: true });
writeFileSync("dist/esm/hosts/node/processes/bin/node", readFileSync("src/hosts/node/processes/bin/node"), {
  mode: 0o755,
});

/** The inverse of `unescape`. It leaves only ASCII that is safe in any string or script element. */
function escapeBytes(bytes) {
  const hex = (character) => character.charCodeAt(0).toString(16).padStart(2, "0");
  return bytes.toString("latin1").replace(/[^ -~]|["%\\`<']/g, (character) => `%${hex(character)}`);
}

const { targets } = JSON.parse(readFileSync("asconfig.json", "utf8"));
for (const [target, { outFile }] of Object.entries(targets)) {
  const { error } = await asc.main([`assembly/modules/${target}.ts`, "--target", target], {
    stderr: process.stderr,
  });
  if (error) throw error;
  const bytes = readFileSync(outFile);
  // Every bundle holds the core, and escaped text gzips to a fifth less than base64.
  const [name, text] =
    target === "core" ? ["escaped", escapeBytes(bytes)] : ["base64", bytes.toString("base64")];
  writeFileSync(`src/generated/${target}.ts`, `export const ${name}: string = "${text}";\n`);
}

writeFileSync("src/generated/operations.ts", operationsModule());
for (const [name, source] of Object.entries(helperModules)) writeFileSync(`src/generated/${name}.ts`, source);
writeFileSync("src/generated/array-loops.ts", arrayLoops);
writeFileSync("src/generated/array-formulas.ts", arrayFormulas);
writeFileSync("src/generated/runtime-copy.ts", runtimeCopy());

// Part of every cache key, so that no build takes another's output for its own.
const hash = createHash("sha256").update(readFileSync("package.json"));
for (const file of readdirSync("src", { recursive: true }).sort())
  if (/\.c?ts$/.test(file)) hash.update(readFileSync(`src/${file}`));
writeFileSync("src/generated/build.ts", `export const BUILD: string = "${hash.digest("hex")}";\n`);

for (const project of ["tsconfig.json", "tsconfig.cjs.json"]) {
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", project], { stdio: "inherit" });
}
writeFileSync("dist/cjs/package.json", '{ "type": "commonjs", "sideEffects": false }\n');
// Compiled CommonJS reads its checks from these exports at each call, and TypeScript leaves them as slow getters.
appendFileSync(
  "dist/cjs/core/index.js",
  'module.exports = Object.defineProperty({ ...exports }, "__esModule", { value: true });\n',
);
pruneDeclarations();

function licencesOf(packages) {
  const texts = packages.map((name) => {
    const file = readdirSync(`node_modules/${name}`).find((one) => one.startsWith("LICENSE"));
    return `${name}\n${readFileSync(`node_modules/${name}/${file}`, "utf8")}`;
  });
  return { js: `/*! This file includes:\n\n${texts.join("\n")}*/` };
}

// As CommonJS, a module hook can load it synchronously, and only when it is needed.
buildSync({
  entryPoints: ["dist/esm/hosts/node/loading/rewriter.js"],
  outfile: "dist/esm/hosts/node/loading/rewriter.cjs",
  bundle: true,
  format: "cjs",
  platform: "node",
  packages: "external",
  // Node would resolve it to an ES module, even for `require`.
  alias: { meriyah: "./node_modules/meriyah/dist/meriyah.mjs" },
  banner: { js: '"use strict";' },
  footer: licencesOf(["meriyah"]),
  define: { "import.meta.url": "importMetaUrl" },
});

const footer = licencesOf(
  ["trace-mapping", "sourcemap-codec", "resolve-uri"].map((name) => `@jridgewell/${name}`),
);

// Each process and thread of a run loads one of these, and Node is slow to load dozens of small modules.
// They import no package: under Yarn's Plug'n'Play, Node 20 finds none for a module that is required.
const preloads = ["register", "join-run", "loading/async-hooks-thread"].map(
  (name) => `dist/esm/hosts/node/${name}.js`,
);
buildSync({
  entryPoints: preloads,
  outdir: "dist/esm/hosts/node",
  allowOverwrite: true,
  bundle: true,
  format: "esm",
  platform: "node",
  footer,
  external: ["*.cjs"],
  ignoreAnnotations: true,
});

// The same goes for `snan run` itself. Its errors must be the classes that main.js knows.
buildSync({
  entryPoints: ["dist/esm/cli/run/index.js"],
  outdir: "dist/esm/cli/run",
  allowOverwrite: true,
  bundle: true,
  format: "esm",
  platform: "node",
  external: ["../usage.js", "../../hosts/node/reporting/report.js"],
});

for (const file of [...preloads, "dist/esm/cli/run/index.js"]) takeBuiltInsLazily(file);
const { HIDES_LINE } = await import("../dist/esm/trace/js/fences.js");
for (const file of preloads) hideCrashLines(file, HIDES_LINE);

// A page's runtime as a classic script, which can run before a page's own.
buildSync({
  entryPoints: ["dist/esm/hosts/page/start.js"],
  outfile: "dist/esm/hosts/page/start-classic.js",
  bundle: true,
  format: "iife",
  globalName: "snanPage",
  target: "es2022",
  footer,
});

// As a module, it is one file that imports nothing, so any bundler can take it, and none traces a part of it.
buildSync({
  entryPoints: ["dist/esm/hosts/page/start.js"],
  outdir: "dist/esm/hosts/page",
  allowOverwrite: true,
  bundle: true,
  format: "esm",
  target: "es2022",
  footer,
});
