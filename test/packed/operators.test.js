// One calculation in TypeScript, with JSX, built in every way that compiles the markers.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { engineBinary, installEngines } from "../engines/binaries.js";
import { root } from "../support/bundle.js";
import { output, run, scratchFolder } from "../support/process.js";
import { NODE_22, TOOLS } from "../support/tools.js";

installEngines();

const LOAN = `import { checked } from "snan";

interface Loan { principal: number; yearlyRate: number; months: number }

export function payment({ principal, yearlyRate, months }: Loan): number {
  checked.operators();
  const rate = yearlyRate / 12;
  const growth = (1 + rate) ** months;
  return (principal * rate * growth)
    / (growth - 1);
}`;

const PROJECT = {
  "package.json": '{ "type": "module" }',
  "tsconfig.json": JSON.stringify({
    compilerOptions: {
      strict: true,
      sourceMap: true,
      target: "es2020",
      module: "esnext",
      moduleResolution: "bundler",
      jsx: "react",
      jsxFactory: "h",
      types: [],
      rootDir: "src",
      outDir: "out",
    },
    include: ["src"],
  }),
  "src/loan.ts": LOAN,
  "src/main.tsx": `import { checked } from "snan";
    import { payment } from "./loan.js";
    checked.operators();
    const h = (view: (props: { cents: number }) => string, props: { cents: number }) => view(props);
    const Price = ({ cents }: { cents: number }) => \`\${Math.round(cents)} cents\`;
    for (const yearlyRate of [0.06, 0])
      console.log(<Price cents={100 * payment({ principal: 1000, yearlyRate, months: 12 })} />);`,
};

const own = (name) => join(root, "node_modules/.bin", name);
const tool = (name) => join(TOOLS, ".bin", name);
const snan = join(inject("installed"), "node_modules/.bin/snan");
const MAPPED = ["--enable-source-maps", "out/main.js"];
// The operator itself, or its right operand where the compiler before has not mapped the operator.
const PLACE = /InvalidOperation: div\(0, 0\) has no numeric result\n +at .*loan\.ts:10:[5-8]\b/;

function expectRaise({ stdout, stderr, status }, place = PLACE) {
  expect([stdout, stderr, status]).toEqual(["8607 cents\n", expect.stringMatching(place), 1]);
}

const BUILDS = {
  esbuild: [
    process.execPath,
    ["build.cjs"],
    `require("${join(root, "node_modules/esbuild")}").build({ entryPoints: ["src/main.tsx"], outdir: "out", bundle: true,
      minify: true, sourcemap: true, format: "esm", plugins: [require("snan/esbuild")()] });`,
  ],
  Rollup: [
    tool("rollup"),
    ["-c", "build.js"],
    `import resolve from "@rollup/plugin-node-resolve"; import terser from "@rollup/plugin-terser";
    import typescript from "@rollup/plugin-typescript"; import snan from "snan/rollup";
    export default { input: "src/main.tsx", output: { dir: "out", sourcemap: true }, plugins: [snan(), resolve(), typescript(), terser()] };`,
  ],
  webpack: [
    tool("webpack"),
    ["-c", "build.cjs"],
    `module.exports = { mode: "production", entry: "./src/main.tsx", devtool: "source-map", output: { path: __dirname + "/out" },
      resolve: { extensionAlias: { ".js": [".ts", ".js"] } }, module: { rules: [{ test: /\\.tsx?$/, loader: "ts-loader" }] },
      plugins: [require("snan/webpack")()] };`,
  ],
  Vite: [
    own("vite"),
    ["build", "-c", "build.js"],
    `import snan from "snan/vite";
    export default { plugins: [snan()], build: { outDir: "out", sourcemap: true, lib: { entry: "src/main.tsx", formats: ["es"], fileName: "main" } } };`,
  ],
};

test.each(Object.entries(BUILDS))(
  "a minified build by %s raises at the user's line",
  (_name, [command, args, config]) => {
    const cwd = scratchFolder({ ...PROJECT, [args.at(-1)]: config }, inject("project"));
    output(command, args, { cwd });
    expectRaise(run(process.execPath, MAPPED, { cwd }));
    expect(readFileSync(join(cwd, "out/main.js"), "utf8")).not.toContain("__snan");
  },
);

test.each(Object.entries(BUILDS))(
  "%s refuses a misplaced marker, at its place",
  (_name, [command, args, config]) => {
    const misplaced = LOAN.replace(
      "  checked.operators();",
      "  months = months || 1;\n  checked.operators();",
    );
    const cwd = scratchFolder(
      { ...PROJECT, "src/loan.ts": misplaced, [args.at(-1)]: config },
      inject("project"),
    );
    const { status, stdout, stderr } = run(command, args, { cwd });
    expect([status, stdout + stderr]).toEqual([1, expect.stringMatching(/loan\.ts:7:[23]\b/)]);
  },
);

function builtByTsc(type, ...flags) {
  const cwd = scratchFolder({ ...PROJECT, "package.json": JSON.stringify({ type }) }, inject("project"));
  output(own("tsc"), ["--module", "nodenext", "--moduleResolution", "nodenext", ...flags], { cwd });
  return cwd;
}

test.each([["module"], ["commonjs"], ["commonjs", "--sourceMap", "false", "--inlineSourceMap"]])(
  "snan compile, twice, on tsc's output: %s %s",
  (...settings) => {
    const cwd = builtByTsc(...settings);
    expect(run(process.execPath, MAPPED, { cwd }).stderr).toContain("has not been compiled");
    expect(output(snan, ["compile", "out"], { cwd })).toBe("snan: compiled 2 of 2 files\n");
    expect(output(snan, ["compile", "out"], { cwd })).toBe("snan: compiled 0 of 2 files\n");
    expectRaise(run(process.execPath, MAPPED, { cwd }));
  },
);

const NODES = { "this Node": process.execPath, "Node 22": NODE_22, "the newest Node": engineBinary("node") };

test.each(Object.keys(NODES).flatMap((name) => ["module", "commonjs"].map((type) => [name, type])))(
  "%s compiles a %s as it loads",
  (name, type) => {
    const cwd = builtByTsc(type);
    const loaded = run(NODES[name], ["--import", "snan/operators", "out/main.js"], { cwd });
    expectRaise(loaded);
    expect(loaded.stderr).not.toContain("snan:");
    expectRaise(
      run(NODES[name], ["--enable-source-maps", "--import", "snan/register", "out/main.js"], { cwd }),
    );
    expectRaise(run(NODES[name], ["--enable-source-maps", snan, "run", "out/main.js"], { cwd }));
  },
);

test.each(["", "{ trace: false }"])("Vitest compiles the markers, with snan(%s)", (options) => {
  const files = {
    "vite.config.js": `import snan from "snan/vite"; export default { plugins: [snan(${options})] };`,
    "loan.test.js": 'test("no interest", () => import("./src/main.tsx"));',
  };
  const cwd = scratchFolder({ ...PROJECT, ...files }, inject("project"));
  const { stderr } = run(own("vitest"), ["run", "--globals"], {
    cwd,
    env: { PATH: process.env.PATH, NO_COLOR: "1" },
  });
  expect(stderr).toMatch(/InvalidOperation: div\(0, 0\).*\n.*loan\.ts:10:[5-8]\b/);
});
