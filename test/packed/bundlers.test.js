// Pages traced through webpack, esbuild and Rollup.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, onTestFinished, test, vi } from "vitest";
import { withPage, withServer } from "../engines/browsers.js";
import { root } from "../support/bundle.js";
import { run, scratchFolder, writeFiles } from "../support/process.js";
import { TOOLS } from "../support/tools.js";
import { REACT_PAGE, REACT_SINKS } from "./page-fixture.js";

const tool = (name) => join(TOOLS, ".bin", name);
const soon = (check) => vi.waitFor(check, 60_000);
const OPTIONS = '{ trace: true, exclude: ["vendor"] }';

const PROJECT = {
  "package.json": '{ "name": "@shop/page", "type": "module" }',
  "main.jsx": REACT_PAGE["main.jsx"],
  "tsconfig.json":
    '{ "compilerOptions": { "jsx": "react", "allowJs": true, "sourceMap": true, "target": "es2022", "module": "esnext" } }',
  "page.js": 'import "./small.js";\nimport "./src/slope.ts";\nimport "./main.jsx";',
  "small.js": `import { half } from "./src/half.js";
import "./vendor/old.js";
console.log(half());`,
  "src/half.js": "export const half = (x) => x / 2;",
  "src/slope.ts": `import floor from "legacy";
type Pair = [number, number];

const slope = ([rise, run]: Pair): number => rise / run;
console.log(slope([0, 0]), floor());`,
  "vendor/old.js": "window.old = Math.cbrt(window.missing);",
  "node_modules/legacy/package.json": '{ "name": "legacy" }',
  "node_modules/legacy/index.js":
    '"use strict";\nmodule.exports = (x) => Math.floor(x);\nwindow.greet = (name) => require("./locale/" + name + ".js");',
  "node_modules/legacy/locale/fr.js": 'module.exports = "salut";',
  "public/index.html": '<!doctype html><div id="root"></div><script src="/main.js"></script>',
  "hot.js": `import "./page.js";
import "./edited.js";
new Worker(new URL("./worker.js", import.meta.url));`,
  "edited.js": 'console.log(Number("typo"));\nimport.meta.webpackHot?.accept();',
  "worker.js": "\nMath.log(-1).toFixed();",
  "webpack.config.cjs": `module.exports = {
    entry: process.env.ENTRY,
    module: { rules: [{ test: /\\.(ts|jsx)$/, loader: "ts-loader", options: { transpileOnly: true } }] },
    plugins: [require("snan/webpack")(${OPTIONS})],
  };`,
  "build.js": `import { build } from "${join(root, "node_modules/esbuild/lib/main.js")}";
    import snan from "snan/esbuild";
    const more = JSON.parse(process.argv[2] ?? "{}");
    await build({ entryPoints: { main: "page.js" }, outdir: "dist", bundle: true, plugins: [snan(${OPTIONS})], ...more });`,
  "rollup.config.js": `import snan from "snan/rollup";
    export default { input: "small.js", output: { file: "dist/main.js", format: "iife" }, plugins: [snan(${OPTIONS})] };`,
};

const project = () => scratchFolder(PROJECT, inject("project"));

function build(command, args, env = {}) {
  const cwd = project();
  const { status, stderr } = run(command, args, { cwd, env: { PATH: process.env.PATH, ...env } });
  return { stderr, code: status === 0 ? readFileSync(join(cwd, "dist/main.js"), "utf8") : undefined };
}

/** `use` gets everything that the page and its workers have printed. */
function withConsole(url, use) {
  return withPage("Chromium", async (page) => {
    const messages = [];
    page.on("console", (message) => messages.push(message.text()));
    page.on("pageerror", (error) => messages.push(String(error)));
    await page.goto(url);
    await use(messages, page);
  });
}

function withBundle({ code, stderr }, use) {
  expect(code, stderr).toBeDefined();
  return withServer({ "/": PROJECT["public/index.html"], "/main.js": code }, (url) => withConsole(url, use));
}

async function reportWith(text, messages) {
  await soon(() => expect(messages.join("\n")).toContain(text));
  return messages.findLast((message) => message.includes(text));
}

function expectSmallPage(report) {
  expect(report).toMatch(
    /NaN from undefined \/ 2 at src\/half\.js:1:30.*> 1 \| export const half.*\(src\/half\.js:1:30\).*small\.js:3:\d+.*printed at small\.js:3:\d+\n.*> 3 \| console/s,
  );
  expect(report).toContain("vendor ran untraced: it was excluded");
  expect(report).not.toMatch(/Math\.cbrt|snan\/dist|http:|webpack:|classic script|no source map/);
}

async function expectReactPage(messages, page) {
  const report = await reportWith('Number("abc")', messages);
  expectSmallPage(report);
  expect(report).toContain("NaN from 0 / 0 at src/slope.ts:4:51");
  expect(report).toContain("NaN from Math.floor(undefined) at node_modules/legacy/index.js:2:25");
  expect(await page.evaluate('greet("fr")')).toBe("salut");
  const hasWebGL = await page.evaluate("window.hasWebGL");
  for (const [text, sink] of Object.entries(REACT_SINKS)) {
    if (!hasWebGL && /uniform|buffer/.test(text)) continue;
    const entry = report
      .split("\n\n")
      .find((part) => part.startsWith(`NaN from Number("${text}") at main.jsx:`));
    expect(entry, report).toContain(sink);
    expect(entry).toMatch(new RegExp(`> +\\d+ \\|.*Number\\("${text}"\\)`));
  }
}

test("webpack's dev server traces a React page, its worker and its hot updates", async () => {
  const cwd = project();
  const args = ["serve", "--mode", "development", "--host", "127.0.0.1", "--port", "auto"];
  const server = spawn(tool("webpack"), args, { cwd, env: { PATH: process.env.PATH, ENTRY: "./hot.js" } });
  onTestFinished(() => server.kill("SIGKILL") && once(server, "exit"));
  let printed = "";
  for (const stream of [server.stdout, server.stderr]) stream.on("data", (chunk) => (printed += chunk));
  await soon(() => expect(printed).toMatch(/compiled/));
  expect(printed).toContain("compiled successfully");
  await withConsole(printed.match(/http:\/\/127[\d.:]+/)[0], async (messages, page) => {
    await expectReactPage(messages, page);
    expect(await reportWith("Math.log(-1) at worker.js:2:1", messages)).toContain("1 NaN born");
    writeFiles(cwd, { "edited.js": PROJECT["edited.js"].replace('Number("typo")', 'parseInt("other")') });
    const report = await reportWith('parseInt("other") at edited.js:1:13', messages);
    expect(report).toContain('> 1 | console.log(parseInt("other"))');
    const [current, earlier] = report.split("From before the edit");
    expect([current.includes("typo"), earlier.includes("typo")]).toEqual([false, true]);
  });
});

test("an esbuild build traces a React page", () => withBundle(build("node", ["build.js"]), expectReactPage));

test("a Rollup build traces a page", () =>
  withBundle(build(tool("rollup"), ["-c"]), async (messages) =>
    expectSmallPage(await reportWith("snan: ", messages)),
  ));

test("a build with no source map still places births, and says what it lacks", () =>
  withBundle(
    build("node", ["build.js", '{ "sourcemap": false, "entryPoints": { "main": "small.js" } }']),
    async (messages) =>
      expect(await reportWith("snan: ", messages)).toMatch(
        /at src\/half\.js:1:30.*no source map could be read/s,
      ),
  ));

test.each([
  [
    "webpack",
    tool("webpack"),
    ["--mode", "production", "--no-optimization-minimize"],
    { ENTRY: "./page.js" },
  ],
  ["esbuild", "node", ["build.js", '{ "minify": true }'], {}],
  ["Rollup", tool("rollup"), ["-c"], { NODE_ENV: "production" }],
])("a production build by %s holds no tracer, and says so", (_, command, args, env) => {
  const { code, stderr } = build(command, args, env);
  expect(stderr).toContain("trace is ignored, since this is a production build");
  expect(code).toContain("Math.cbrt");
  expect(code).not.toMatch(/__snan|sourceMappingURL/);
});

test("a bundle for Node is refused, with what to do instead", () => {
  const webpack = build(tool("webpack"), ["--mode", "development", "--target", "node"], {
    ENTRY: "./small.js",
  });
  for (const { code, stderr } of [webpack, build("node", ["build.js", '{ "platform": "node" }'])]) {
    expect(code).toBeUndefined();
    expect(stderr).toMatch(/this bundle is for Node.*snan run/);
  }
});
