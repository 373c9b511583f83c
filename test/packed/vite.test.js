import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { expect, inject, onTestFinished, test, vi } from "vitest";
import { BROWSERS, withPage } from "../engines/browsers.js";
import { root } from "../support/bundle.js";
import { run, scratchFolder } from "../support/process.js";
import { assemble } from "../support/wat.js";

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

async function startVite(cwd) {
  const server = spawn(tool("vite"), ["--host", "127.0.0.1"], { cwd, env: environment });
  const printed = { text: "" };
  for (const stream of [server.stdout, server.stderr]) stream.on("data", (chunk) => (printed.text += chunk));
  onTestFinished(() => server.kill() && once(server, "exit"));
  const url = await vi.waitFor(() => printed.text.match(/http:\/\/127\S+/)[0], 60_000);
  return { url, printed };
}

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
        { file: expect.stringMatching(/dependency\/index\.js$/), line: 2, escaped: false },
        { file: expect.stringMatching(/root\.wasm$/), function: "root", operands: ["-9"] },
      ],
      worker: [{ operation: "Math.log" }],
    });
    await vi.waitFor(() => expect(messages.join()).toContain(`${heading} 0 / 0`), 10_000);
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
