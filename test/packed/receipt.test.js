// A receipt with a missing price must raise where it becomes text, under each way to compile the markers.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { expect, inject, onTestFinished, test, vi } from "vitest";
import { engineBinary, installEngines } from "../engines/binaries.js";
import { root } from "../support/bundle.js";
import { output, run, scratchFolder } from "../support/process.js";
import { TOOLS } from "../support/tools.js";
import { OFFLINE, rspackScript } from "./toolchains.js";

installEngines();

const RECEIPT = `import { checked } from "snan";
import { price } from "./prices.js";

export function receipt(lines: { sku: string; count: number }[]): string {
  checked.uses();
  const total = lines.reduce((sum, line) => sum + price(line.sku) * line.count, 0);
  return \`$\${total.toFixed(2)}\`;
}`;

const PRICES = `import { defineException } from "snan";
const MissingPrice = defineException("MissingPrice", (d: { sku: string }) => \`no price for \${d.sku}\`);
const prices = new Map([["A-1", 2.5]]);
export const price = (sku: string): number => prices.get(sku) ?? MissingPrice.defer({ sku });`;

const PROJECT = {
  "package.json": '{ "type": "module", "dependencies": { "snan": "*" } }',
  "tsconfig.json": JSON.stringify({
    compilerOptions: {
      sourceMap: true,
      target: "es2022",
      module: "esnext",
      moduleResolution: "bundler",
      types: [],
      rootDir: "src",
      outDir: "out",
    },
    include: ["src"],
  }),
  "src/receipt.ts": RECEIPT,
  "src/prices.ts": PRICES,
  "src/main.ts": `import { receipt } from "./receipt.js";
    console.log(receipt([{ sku: "A-1", count: 2 }]));
    console.log(receipt([{ sku: "A-1", count: 2 }, { sku: "B-2", count: 1 }]));`,
};

const RAISED = /MissingPrice: no price for B-2\n +(at|❯) .*receipt\.ts:7:/;

const own = (name) => join(root, "node_modules/.bin", name);
const tool = (name) => join(TOOLS, ".bin", name);
const snan = join(inject("installed"), "node_modules/.bin/snan");
const node = process.execPath;
const project = (files) => ({
  cwd: scratchFolder({ ...PROJECT, ...files }, inject("project")),
  env: OFFLINE,
});

const TSC = [own("tsc")];
const RUN_BUILT = [node, "--enable-source-maps", "out/main.js"];

/** Each has its own files, and then commands, of which the last one must raise. */
const WAYS = {
  "Node's flag": [{}, TSC, [node, "--import", "snan/operators", "out/main.js"]],
  "snan run": [{}, TSC, [snan, "run", "out/main.js"]],
  "tsc and snan compile": [{}, TSC, [snan, "compile", "out"], RUN_BUILT],
  Deno: [
    {},
    [
      engineBinary("deno"),
      "run",
      "--allow-read",
      "--sloppy-imports",
      "--preload",
      "npm:snan/operators",
      "src/main.ts",
    ],
  ],
  Vite: [
    {
      "vite.config.js": `import snan from "snan/vite";
      export default { plugins: [snan()], build: { outDir: "out", sourcemap: true, lib: { entry: "src/main.ts", formats: ["es"], fileName: "main" } } };`,
    },
    [own("vite"), "build"],
    RUN_BUILT,
  ],
  Vitest: [
    {
      "vite.config.js": 'import snan from "snan/vite"; export default { plugins: [snan()] };',
      "main.test.js": 'test("receipts", () => import("./src/main.ts"));',
    },
    [own("vitest"), "run", "--globals"],
  ],
  Rollup: [
    {
      "build.js": `import resolve from "@rollup/plugin-node-resolve"; import terser from "@rollup/plugin-terser";
      import typescript from "@rollup/plugin-typescript"; import snan from "snan/rollup";
      export default { input: "src/main.ts", output: { dir: "out", sourcemap: true }, plugins: [snan(), resolve(), typescript(), terser()] };`,
    },
    [tool("rollup"), "-c", "build.js"],
    RUN_BUILT,
  ],
  esbuild: [
    {
      "build.cjs": `require("${join(root, "node_modules/esbuild")}").build({ entryPoints: ["src/main.ts"], outdir: "out", bundle: true,
      minify: true, sourcemap: true, format: "esm", plugins: [require("snan/esbuild")()] });`,
    },
    [node, "build.cjs"],
    RUN_BUILT,
  ],
  webpack: [
    {
      "build.cjs": `module.exports = { mode: "production", entry: "./src/main.ts", devtool: "source-map", output: { path: __dirname + "/out" },
      resolve: { extensionAlias: { ".js": [".ts", ".js"] } }, module: { rules: [{ test: /\\.ts$/, loader: "ts-loader" }] },
      plugins: [require("snan/webpack")()] };`,
    },
    [tool("webpack"), "-c", "build.cjs"],
    RUN_BUILT,
  ],
  "Rspack, before its compiler": [
    { "build.js": rspackScript({ enforce: "pre" }) },
    [node, "build.js"],
    RUN_BUILT,
  ],
  "Rspack, after its compiler": [
    { "build.js": rspackScript({ enforce: "post" }) },
    [node, "build.js"],
    RUN_BUILT,
  ],
};

function expectRaise({ stdout, stderr, status }, raised = RAISED) {
  expect([stdout, stderr, status]).toEqual([
    expect.stringContaining("$5.00\n"),
    expect.stringMatching(raised),
    1,
  ]);
  expect(stdout).not.toMatch(/^\$NaN/m);
}

function follow([files, ...commands], changes) {
  const where = project({ ...files, ...changes });
  for (const [command, ...flags] of commands.slice(0, -1)) output(command, flags, where);
  const [program, ...args] = commands.at(-1);
  return run(program, args, where);
}

test.each(Object.entries(WAYS))("%s", (_name, way) => expectRaise(follow(way)));

const bySetting = (snan) => ({
  "package.json": JSON.stringify({ ...JSON.parse(PROJECT["package.json"]), snan }),
  "src/receipt.ts": RECEIPT.replace('import { checked } from "snan";', "").replace("checked.uses();", ""),
});
const SETTING = { uses: ["src/**/*.ts"], untagged: "warn" };

test.each(Object.entries(WAYS))("%s, with only the setting", (_name, way) => {
  const prices = `${PRICES}\nfor (const text of ["a", "b"]) console.log("over:", Number(text) > 1);`;
  const result = follow(way, { ...bySetting(SETTING), "src/prices.ts": prices });
  expectRaise(result);
  expect(result.stdout.match(/over: false/g)).toHaveLength(2);
  expect(result.stderr.match(/^(Untagged|Traced)NaN\b/gm)).toHaveLength(1);
});

test.each(Object.entries(WAYS))("%s refuses a misspelt setting", (_name, way) => {
  expect(() => {
    const { status, stdout, stderr } = follow(way, bySetting({ ...SETTING, strikt: true }));
    if (status !== 0) throw new Error(stdout + stderr);
  }).toThrow(/has no key .{1,2}strikt/);
});

test("Bun, with only the setting", () => {
  const where = project(bySetting({ uses: SETTING.uses }));
  const result = run(engineBinary("bun"), ["--preload", "snan/bun", "src/main.ts"], where);
  expectRaise(result, /UntaggedNaN: .*\n +at receipt .*receipt\.ts:7:/s);
});

test("Bun, where a number has no payload", () => {
  const result = run(engineBinary("bun"), ["--preload", "snan/bun", "src/main.ts"], project());
  expectRaise(result, /UntaggedNaN: .*suspects.*\n +at receipt .*receipt\.ts:7:/s);
});

test("Bun, with the object carrier", () => {
  const where = project({
    "src/prices.ts": PRICES.replace(".defer(", ".deferObject("),
    "src/receipt.ts": RECEIPT.replace("checked }", "checked, deferring }").replace(
      "checked.uses();",
      '$& deferring.operators({ carrier: "object" });',
    ),
  });
  const result = run(engineBinary("bun"), ["--preload", "snan/bun", "src/main.ts"], where);
  expectRaise(result, /^MissingPrice: no price for B-2\n.*at receipt .*receipt\.ts:7:/ms);
});

const NEXT_APP = {
  // The root must hold the tools, which are linked from the checkout.
  "next.config.js": `export default { agentRules: false, typescript: { ignoreBuildErrors: true }, experimental: { agentUpgrade: false },
    turbopack: { root: "/", rules: { "*.{js,jsx,mjs,ts,tsx}": { loaders: ["snan/loader"] } } } };`,
  "src/receipt.ts": RECEIPT.replace("./prices.js", "./prices"),
  "app/layout.jsx": "export default ({ children }) => <html><body>{children}</body></html>;",
  "app/page.jsx": `import { receipt } from "../src/receipt";
    export default function Page() {
      console.log(receipt([{ sku: "A-1", count: 2 }]));
      return <p>{receipt([{ sku: "B-2", count: 1 }])}</p>;
    }`,
};

/** With a tsconfig.json, Next would install the types that it misses. */
function nextProject(changes) {
  const { "tsconfig.json": _, "src/main.ts": __, ...files } = { ...PROJECT, ...NEXT_APP, ...changes };
  return { cwd: scratchFolder(files, inject("project")), env: OFFLINE };
}

test("Turbopack, in next build", () => {
  expectRaise(run(tool("next"), ["build"], nextProject()));
});

test("Turbopack, with only the setting", () => {
  const changes = bySetting(SETTING);
  changes["src/receipt.ts"] = changes["src/receipt.ts"].replace("./prices.js", "./prices");
  expectRaise(run(tool("next"), ["build"], nextProject(changes)));
});

test("Turbopack, in next dev", async () => {
  const server = spawn(tool("next"), ["dev", "--hostname", "127.0.0.1", "--port", "0"], nextProject());
  onTestFinished(async () => {
    if (server.kill()) await once(server, "exit");
  });
  let log = "";
  for (const stream of [server.stdout, server.stderr])
    stream.on("data", (text) => {
      log += text;
    });
  const patience = { timeout: 60_000 };
  await vi.waitFor(() => expect(log).toContain("Ready"), patience);
  const response = await fetch(log.match(/http:\/\/127\.0\.0\.1:\d+/)[0]);
  expect(response.status).toBe(500);
  await vi.waitFor(() => expect(log).toMatch(RAISED), patience);
});
