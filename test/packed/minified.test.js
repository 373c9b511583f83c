// Each bundler must tell the compiler whether it minifies, since only then are the quotes of the source left out.
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { root } from "../support/bundle.js";
import { output, run, scratchFolder } from "../support/process.js";
import { rspackScript } from "./toolchains.js";

const SOURCE = `import { checked } from "snan";
checked.operators();
const box = JSON.parse("{}");
console.log(box.width * 2);`;

/** A script that builds out/main.js. */
const BUILDS = {
  esbuild: (
    minify,
  ) => `import { build } from "${join(root, "node_modules/esbuild/lib/main.js")}"; import snan from "snan/esbuild";
    await build({ entryPoints: ["src/main.js"], outdir: "out", format: "esm", minify: ${minify}, plugins: [snan()] });`,
  Vite: (
    minify,
  ) => `import { build } from "${join(root, "node_modules/vite/dist/node/index.js")}"; import snan from "snan/vite";
    await build({ plugins: [snan()], build: { outDir: "out", minify: ${minify}, lib: { entry: "src/main.js", formats: ["es"], fileName: "main" } } });`,
  Rollup: (
    minify,
  ) => `import { rollup } from "rollup"; import terser from "@rollup/plugin-terser"; import snan from "snan/rollup";
    await (await rollup({ input: "src/main.js", external: ["snan"], plugins: [snan(), ${minify} && terser()] })).write({ dir: "out" });`,
  webpack: (minify) => `import webpack from "webpack"; import snan from "snan/webpack";
    webpack({ mode: "production", entry: "./src/main.js", output: { path: process.cwd() + "/out" },
      optimization: ${minify ? "{}" : "{ minimize: false }"}, plugins: [snan()] }, () => {});`,
  Rspack: (minify) => rspackScript({}, minify ? "production" : "development"),
};

test.each(Object.keys(BUILDS).flatMap((name) => [false, true].map((minify) => [name, minify])))(
  "%s, minified: %s",
  (name, minify) => {
    const files = { "src/main.js": SOURCE, "src/main.ts": SOURCE, "build.js": BUILDS[name](minify) };
    const cwd = scratchFolder(files, inject("project"));
    output(process.execPath, ["build.js"], { cwd });
    const { stderr } = run(process.execPath, ["out/main.js"], { cwd });
    const message = stderr.match(/^TypeError: .*not a number/m)[0];
    expect(message.includes("box.width")).toBe(!minify);
  },
);
