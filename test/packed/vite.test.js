import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test, vi } from "vitest";
import { BROWSERS, withPage } from "../engines/browsers.js";
import { root } from "../support/bundle.js";
import { output, run, scratchFolder, writeFiles } from "../support/process.js";
import { assemble } from "../support/wat.js";
import { startVite } from "./dev-server.js";

const tool = (name) => join(root, "node_modules/.bin", name);
const environment = { PATH: process.env.PATH, NO_COLOR: "1" };

const PROJECT = {
  "package.json": '{ "type": "module" }',
  "vite.config.js": 'import snan from "snan/vite"; export default { plugins: [snan()] };',
  "index.html":
    '<!doctype html><script src="/classic.js"></script><script type="module" src="/main.ts"></script>',
  "classic.js": 'window.classic = "ran " + 1 / 0;',
  "slope.ts":
    "type Pair = [number, number];\n\nexport const slope = ([rise, run]: Pair): number =>\n  rise / run;",
  "main.ts": `import { origins } from "snan/trace";
    import { harmless } from "dependency";
    import { slope } from "./slope";
    const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
    harmless();
    console.log(slope([0, 0]) * 2 + 1);
    const data = await new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data)));
    const { instance } = await WebAssembly.instantiateStreaming(fetch("/root.wasm"));
    instance.exports.root(-9);
    window.result = { classic, page: origins().origins, worker: data };`,
  "public/root.wasm": assemble(
    '(module (func (export "root") (param f64) (result f64) (f64.sqrt (local.get 0))))',
  ),
  "worker.js": 'import { origins } from "snan/trace"; Math.log(-1); postMessage(origins().origins);',
  "node_modules/dependency/package.json":
    '{ "name": "dependency", "version": "1.0.0", "type": "module", "main": "index.js" }',
  "node_modules/dependency/index.js": "export function harmless(x) {\n  return Math.floor(x) || 1;\n}",
  "slope.test.js": `import { harmless } from "dependency"; import { slope } from "./slope";
    test("slope", () => { harmless(); console.log(slope([0, 0])); expect(slope([1, 2])).toBe(0.5); });`,
};

test.each(BROWSERS)("a page in development is traced in %s", async (browser) => {
  const { url, printed } = await startVite(scratchFolder(PROJECT, inject("project")));
  await withPage(browser, async (page) => {
    const messages = [];
    page.on("console", (message) => messages.push(message.text()));
    page.on("pageerror", (error) => messages.push(String(error)));
    await page.goto(url);
    await page.waitForFunction("window.result").catch((cause) => {
      throw new Error(`${messages.join("\n")}\n${printed.text}`, { cause });
    });
    // Firefox drops payloads from numbers, so there the link to the printed value is a suspicion.
    const [link, heading] =
      browser === "Firefox"
        ? [{ escaped: false, suspected: true }, "Suspect:"]
        : [{ escaped: true }, "NaN from"];
    expect(await page.evaluate("window.result")).toMatchObject({
      classic: "ran Infinity",
      page: [
        { file: expect.stringMatching(/slope\.ts$/), line: 4, operands: ["0", "0"], ...link },
        { file: expect.stringMatching(/root\.wasm$/), function: "root", operands: ["-9"] },
        { file: expect.stringMatching(/dependency\/index\.js$/), line: 2, escaped: false },
      ],
      worker: [{ operation: "Math.log" }],
    });
    await vi.waitFor(() => expect(messages.join()).toContain(`${heading} 0 / 0 at slope.ts:4:8`), 10_000);
    const report = messages.findLast((text) => text.includes(`${heading} 0 / 0`));
    expect(report).toMatch(
      /> 4 \| {3}rise \/ run;.*slope\.ts:4:8.*at main\.ts:6:17.*printed at main\.ts:6:/s,
    );
    expect(report).not.toContain("ran untraced");
    expect(report).not.toMatch(/snan\/dist|at .*http:.*\.[jt]s/);
    await vi.waitFor(
      () => expect(printed.text).toMatch(/0 \/ 0 at slope\.ts:4:\d+.*> 4 \| {3}rise \/ run;.*main\.ts:6/s),
      10_000,
    );
  });
});

test("Vitest reports births in sources and in dependencies", () => {
  const { status, stderr } = run(tool("vitest"), ["run", "--globals"], {
    cwd: scratchFolder(PROJECT, inject("project")),
    env: environment,
  });
  expect(stderr).toMatch(
    /NaN from 0 \/ 0 at slope\.ts:4:.*Math\.floor\(undefined\) at node_modules\/dependency\/index\.js:2:10/s,
  );
  expect(status).toBe(0);
});

const SMALL = {
  "package.json": PROJECT["package.json"],
  "vite.config.js": PROJECT["vite.config.js"],
  "index.html": '<!doctype html><script type="module" src="/main.js"></script>',
};

/** Opens the project's page in Chromium. `reports` holds what snan has said in its console. */
async function withProject(files, use) {
  const folder = scratchFolder({ ...SMALL, ...files }, inject("project"));
  const { url, printed } = await startVite(folder);
  await withPage("Chromium", async (page) => {
    const reports = [];
    page.on("console", (message) => message.text().includes("snan: ") && reports.push(message.text()));
    await page.goto(url);
    await use({ folder, page, printed, reports });
  });
}

const soon = (check) => vi.waitFor(check, 20_000);

test("a build that imports virtual:snan works, and holds no tracer", () => {
  const main = 'import "virtual:snan"; console.log(window.a / window.b);';
  const cwd = scratchFolder({ ...SMALL, "main.js": main }, inject("project"));
  output(tool("vite"), ["build"], { cwd, env: environment });
  const [script] = readdirSync(join(cwd, "dist/assets"));
  const code = readFileSync(join(cwd, "dist/assets", script), "utf8");
  expect(code).toContain("window.a/window.b");
  expect(code).not.toContain("snan");
});

test("a hot update sets a bug aside, and brings it back with the bug", async () => {
  const main = (text) => `console.log(Number("${text}"));\nimport.meta.hot.accept();`;
  await withProject({ "main.js": main("wide") }, async ({ folder, reports }) => {
    await soon(() => expect(reports.at(-1)).toContain('NaN from Number("wide")'));
    writeFiles(folder, { "main.js": main("12") });
    await soon(() =>
      expect(reports.at(-1)).toMatch(/no NaN was born.*From before the edit.*Number\("wide"\)/s),
    );
    writeFiles(folder, { "main.js": main("wide") });
    await soon(() =>
      expect(reports.at(-1)).toMatch(/NaN from Number\("wide"\).*> 1 \| console.log\(Number\("wide/s),
    );
  });
});

test("exclude reaches into pre-bundled dependencies, and other scripts are owned up to", async () => {
  const files = {
    "vite.config.js": SMALL["vite.config.js"].replace("snan()", 'snan({ exclude: ["inner"], badge: false })'),
    "index.html": `${SMALL["index.html"]}<script onload="">1</script><script src="/old.js"></script>`,
    "public/old.js": "2",
    "main.js": 'import { outer } from "outer"; console.log(outer());',
    "node_modules/outer/package.json": '{ "name": "outer", "type": "module" }',
    "node_modules/outer/index.js":
      'import inner from "inner";\nexport const outer = (x) => [inner(), Math.sqrt(x)];',
    "node_modules/inner/package.json": '{ "name": "inner" }',
    "node_modules/inner/index.js": "module.exports = (x) => Math.cbrt(x);",
  };
  await withProject(files, async ({ page, reports, printed }) => {
    await soon(() =>
      expect(reports.at(-1)).toContain("Math.sqrt(undefined) at node_modules/outer/index.js:2:"),
    );
    expect(reports.at(-1)).not.toContain("Math.cbrt");
    expect(reports.at(-1)).toContain('> 1 | import { outer } from "outer";');
    expect(reports.at(-1)).toContain("inner ran untraced: it was excluded");
    expect(reports.at(-1)).toContain("an inline script ran untraced");
    expect(await page.evaluate("document.documentElement.children.length")).toBe(2);
    await soon(() => expect(printed.text).toContain("> 2 | export const outer"));
  });
});

test("the server checks a page's report, and shows lines of traced files only", async () => {
  const files = {
    "main.js": "// a traced line\nwindow.send = (message) => import.meta.hot.send('snan:report', message);",
    "notes.txt": "an untraced line",
    "unused.js": "// an untraced line",
  };
  await withProject(files, async ({ folder, page, printed }) => {
    const at = (name) => ({ file: join(folder, name), line: 1, column: 1 });
    const site = (name, more) => ({
      type: "site",
      place: { ...at(name), operation: "/" },
      generatedFile: at("unused.js").file,
      ...{
        tag: 1,
        count: 1,
        time: 1,
        lastTime: 1,
        status: "escaped",
        isSameValue: true,
        isStackOfFirst: false,
      },
      ...{ operands: ["0", "\u001b[2J"], culprits: [], notes: [], stack: `at ${at("unused.js").file}:1:1` },
      uses: [{ ...at("notes.txt"), kind: "printed", time: 1 }],
      ...more,
    });
    await page.waitForFunction("window.send");
    for (const [message, answer] of [
      [[site("notes.txt"), site("unused.js"), site("main.js")], "> 1 | // a traced line"],
      [[site("main.js", { count: "\u001b[2J" })], "report[0].count is not a whole number"],
      [{}, "report is not a list"],
      [[null], "report[0] is not a record"],
      [[site("main.js", { notes: Array(90).fill("x".repeat(100_000)) })], "it is over 8 MiB"],
    ]) {
      await page.evaluate((sent) => window.send(sent), message);
      await soon(() => expect(printed.text).toContain(answer));
    }
    expect(printed.text).not.toContain("an untraced line");
    expect(printed.text).not.toContain("\u001b[2J");
  });
});

test("server-side modules are traced under snan run, and otherwise said not to be", () => {
  const files = {
    "render.ts": 'import "virtual:snan";\nexport const width: number = Number("wide");',
    "server.js": `import { createServer } from "${join(root, "node_modules/vite/dist/node/index.js")}";
      const server = await createServer({ server: { middlewareMode: true, ws: false }, optimizeDeps: { noDiscovery: true } });
      console.log((await server.ssrLoadModule("/render.ts")).width);
      await server.close();`,
  };
  const options = { cwd: scratchFolder({ ...SMALL, ...files }, inject("project")), env: environment };
  expect(run(process.execPath, ["server.js"], options).stderr).toContain("server-side modules run untraced");
  const snan = join(inject("installed"), "node_modules/.bin/snan");
  expect(run(snan, ["run", "server.js"], options).stderr).toContain(
    'NaN from Number("wide") at render.ts:2:',
  );
});
