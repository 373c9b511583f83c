// Loads a healthy page under a Vite server that has just been restarted, from a packed install.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { installEngines } from "../../test/engines/binaries.js";
import { withPage } from "../../test/engines/browsers.js";
import install from "../../test/packed/install.js";
import { root } from "../../test/support/bundle.js";
import { heading, median, report } from "../harness.js";

const ROUNDS = 5;
const PATIENCE_MILLISECONDS = 300_000;
/** Several times as long as a page waits before it reports. */
const SETTLED_MILLISECONDS = 1000;
/** What Vite and React print on any page. */
const USUAL_MESSAGE = /^\[vite\] connect|React DevTools/;
const CONFIGS = {
  untraced: "export default {};",
  traced: 'import snan from "snan/vite"; export default { plugins: [snan()] };',
};

function writeProject(folder, config) {
  mkdirSync(join(folder, "node_modules"), { recursive: true });
  for (const [name, text] of Object.entries({
    "package.json": '{ "type": "module" }',
    "vite.config.js": config,
    "index.html":
      '<!doctype html><link rel="icon" href="data:,"><div id="root"></div><script type="module" src="/main.js"></script>',
    "main.js": readFileSync(new URL("../dashboard.js", import.meta.url), "utf8"),
  }))
    writeFileSync(join(folder, name), text);
  return folder;
}

async function withVite(cwd, use) {
  const env = { PATH: process.env.PATH, NO_COLOR: "1" };
  const server = spawn(join(root, "node_modules/.bin/vite"), ["--host", "127.0.0.1"], { cwd, env });
  const exited = once(server, "exit");
  let printed = "";
  const url = await new Promise((resolve, reject) => {
    for (const stream of [server.stdout, server.stderr])
      stream.on("data", (chunk) => {
        printed += chunk;
        const [address] = printed.match(/http:\/\/127[\d.:]+\//) ?? [];
        if (address) resolve(address);
      });
    exited.then(() => reject(new Error(`Vite did not start:\n${printed}`)));
  });
  try {
    return await use(url);
  } finally {
    server.kill();
    await exited;
  }
}

/** Milliseconds until the page is painted, in a browser that has cached nothing. */
async function loadTime(browser, url, isTraced) {
  const context = await browser.createBrowserContext();
  const page = await context.newPage();
  page.setDefaultTimeout(PATIENCE_MILLISECONDS);
  const messages = [];
  page.on("console", (message) => USUAL_MESSAGE.test(message.text()) || messages.push(message.text()));
  page.on("pageerror", (error) => messages.push(String(error)));
  await page.goto(url);
  await page.waitForFunction("window.loadedAt");
  await sleep(SETTLED_MILLISECONDS);
  const { time, reads } = await page.evaluate(() => ({
    time: window.loadedAt,
    reads: performance
      .getEntriesByType("resource")
      .filter(({ initiatorType }) => /fetch|xmlhttprequest/.test(initiatorType))
      .map(({ name }) => name),
  }));
  if (messages.length > 0) throw new Error(`the console is not empty:\n${messages.join("\n")}`);
  if (reads.length > 0) throw new Error(`the page read ${reads.join(", ")}`);
  if (isTraced) {
    // ECharts makes harmless NaNs, so a page that has seen none was not traced.
    const sites = 'Object.values(globalThis[Symbol.for("snan.shared.1")]).some((state) => state?.hasBirths)';
    if (!(await page.evaluate(sites))) throw new Error("the page is not traced");
  }
  await context.close();
  return time;
}

installEngines();
const installed = {};
const uninstall = install({ provide: (name, value) => (installed[name] = value) });
try {
  const cases = Object.entries(CONFIGS).map(([name, config]) => ({
    folder: writeProject(join(installed.project, name), config),
    isTraced: name === "traced",
    times: [],
  }));
  await withPage("Chromium", async (_, browser) => {
    // The first round fills the server's caches. The two take turns, so a drift in speed hits both alike.
    for (let round = -1; round < ROUNDS; round++) {
      for (const { folder, isTraced, times } of cases) {
        const time = await withVite(folder, (url) => loadTime(browser, url, isTraced));
        if (round >= 0) times.push(time);
      }
    }
  });
  const [untraced, traced] = cases.map(({ times }) => median(times));
  heading("A healthy page on ECharts and MUI in Chromium, after a restart of Vite with a warm cache");
  report("untraced", untraced, { unit: "ms" });
  report("traced over untraced, with an empty console", traced / untraced, { atMost: 1.15 });
} finally {
  uninstall();
}
