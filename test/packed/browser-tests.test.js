// A page's findings join the run that started its dev server, under Playwright and Vitest's browser mode.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, request as httpRequest } from "node:http";
import { join } from "node:path";
import { expect, inject, onTestFinished, test, vi } from "vitest";
import { findProgram } from "../engines/binaries.js";
import { withPage } from "../engines/browsers.js";
import { freePort } from "../support/ports.js";
import { run, scratchFolder } from "../support/process.js";
import { startVite } from "./dev-server.js";
import { filesOfRecipe } from "./doc-blocks.js";
import { NEXT_PROJECT, OFFLINE } from "./toolchains.js";

const SNAN = join(inject("installed"), "node_modules/.bin/snan");
const bin = (name) => join(inject("project"), "node_modules/.bin", name);
const LAUNCH = JSON.stringify({
  executablePath: findProgram("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]),
  args: ["--disable-quic"],
});

const VITE = {
  "package.json": '{ "type": "module" }',
  ...filesOfRecipe("Plain HTML"),
  "index.html":
    '<!doctype html><h1>Shop</h1><button>Add tax</button><p></p><script type="module" src="/main.js"></script>',
  "main.js": `const item = { price: 10, ...(location.search === "?healthy" && { taxRate: 0.2 }) };
document.querySelector("button").onclick = () => {
  document.querySelector("p").textContent = "Tax: $" + item.price * item.taxRate;
};
window.isReady = true;`,
};
const NEXT = {
  ...NEXT_PROJECT,
  "app/page.jsx": `"use client";
import { useEffect, useState } from "react";
export default function Page() {
  const [item, setItem] = useState(null);
  useEffect(() => { window.isReady = true; }, []);
  const add = () => setItem({ price: 10, ...(location.search === "?healthy" && { taxRate: 0.2 }) });
  return <><h1>Shop</h1><button onClick={add}>Add tax</button>{item && <p>Tax: {item.price * item.taxRate}</p>}</>;
}`,
};
const SPEC = `import { expect, test } from "@playwright/test";
  test("adds tax", async ({ page }) => {
    await page.goto("/" + process.env.QUERY);
    await page.waitForFunction("window.isReady");
    await expect(page.locator("h1")).toHaveText("Shop");
    await page.getByText("Add tax").click();
    await page.goto("about:blank");
  });`;

/** With no `dev` script, the server at this port is already running. */
function playwright(files, PORT, dev) {
  const config = `import recipe from "./recipe.js";
    export default { timeout: 90000, reporter: "line", use: { ...recipe.use, launchOptions: ${LAUNCH} },
      webServer: { ...recipe.webServer, timeout: 120000, ${dev ? "" : "reuseExistingServer: true"} } };`;
  const cwd = scratchFolder(
    {
      ...files,
      "package.json": JSON.stringify({ type: "module", scripts: { dev } }),
      "recipe.js": filesOfRecipe("Playwright")["playwright.config.js"],
      "playwright.config.js": config,
      "shop.spec.js": SPEC,
    },
    inject("project"),
  );
  const start = (before, QUERY = "") => {
    const [program, ...args] = [...before, bin("playwright"), "test"];
    const result = run(program, args, { cwd, env: { ...OFFLINE, CI: "true", QUERY, PORT } });
    expect(result.stdout, result.stderr).toContain("1 passed");
    return result;
  };
  return { cwd, start };
}

test.each([
  ["Vite", VITE, "main.js", 3, (port) => `vite --port ${port}`],
  ["Next with Turbopack", NEXT, "app/page.jsx", 7, (port) => `next dev -H localhost -p ${port}`],
  ["Next with webpack", NEXT, "app/page.jsx", 7, (port) => `next dev --webpack -H localhost -p ${port}`],
])(
  "a Playwright test that leaves at once turns --fail red under %s",
  async (_, files, file, line, command) => {
    const port = await freePort();
    const { cwd, start } = playwright(files, port, command(port));
    // First, so that the bundler's cache is that of no run.
    expect(start([]).status).toBe(0);
    const red = start([SNAN, "run", "--fail", "--sarif", "out.sarif"]);
    expect(
      red.stderr.slice(red.stderr.lastIndexOf(" born at ")).match(/^(NaN from|Suspect:).*/gm),
      red.stderr,
    ).toEqual([expect.stringContaining(`NaN from 10 * undefined at ${file}:${line}:`)]);
    expect(red.status).toBe(1);
    expect(JSON.parse(readFileSync(join(cwd, "out.sarif"), "utf8")).runs[0].results).toHaveLength(1);
    const healthy = start([SNAN, "run", "--fail"], "?healthy");
    expect([healthy.status, healthy.stderr.includes("no page was checked")], healthy.stderr).toEqual([
      0,
      false,
    ]);
  },
  600_000,
);

test("a page's findings obey the run's baseline", async () => {
  const port = await freePort();
  const { start } = playwright(VITE, port, `vite --port ${port}`);
  expect(start([SNAN, "run", "--update-baseline"]).status).toBe(0);
  expect(start([SNAN, "run", "--fail"])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("1 site accepted"),
  });
});

test("findings arrive through a proxy that forwards only Vite's base", async () => {
  const cwd = scratchFolder(VITE, inject("project"));
  const { url, printed } = await startVite(cwd, [SNAN, "run", bin("vite"), "--base", "/shop/"]);
  const proxy = createServer((request, response) => {
    if (!request.url.startsWith("/shop/")) return response.writeHead(404).end();
    const { method, headers } = request;
    const forward = (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers));
    request.pipe(httpRequest(new URL(request.url, url), { method, headers }, forward));
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void proxy.close());
  await withPage("Chromium", async (page) => {
    await page.goto(`http://127.0.0.1:${proxy.address().port}/shop/`);
    await page.waitForFunction("window.isReady");
    await page.click("button");
    await vi.waitFor(() => expect(printed.text).toContain("NaN from 10 * undefined at main.js:3:"), 20_000);
  });
});

test("a dev server that was started outside the run is said to be unchecked", async () => {
  const { url } = await startVite(scratchFolder(VITE, inject("project")));
  expect(playwright({}, new URL(url).port).start([SNAN, "run"]).stderr).toContain("no page was checked");
});

test("Vitest's browser mode joins the run, and says that its coverage is off", () => {
  const cwd = scratchFolder(
    {
      "package.json": VITE["package.json"],
      "vitest.config.js": `import { playwright } from "@vitest/browser-playwright"; import snan from "snan/vite";
        export default { plugins: [snan()], server: { fs: { strict: false } }, test: { browser: { enabled: true, headless: true,
          provider: playwright({ launchOptions: ${LAUNCH} }), instances: [{ browser: "chromium" }] } } };`,
      "tax.js": 'export const label = (item) => "Tax: $" + item.price * item.taxRate;',
      "tax.test.js": `import { expect, test } from "vitest"; import { label } from "./tax.js";
        test("labels", () => { expect(label({ price: 10 })).toContain("Tax"); });`,
    },
    inject("project"),
  );
  const { status, stdout, stderr } = run(SNAN, ["run", "--fail", bin("vitest"), "run", "--coverage"], {
    cwd,
    env: { ...OFFLINE, CI: "true" },
  });
  expect(stdout, stderr).toContain("1 passed");
  expect([status, stderr]).toEqual([1, expect.stringContaining("NaN from 10 * undefined at tax.js:1:")]);
  expect(stdout + stderr).toContain("coverage counts snan's checks as branches");
});

test("a report from another origin, without the secret or past the limit is refused, and text stays text", async () => {
  const cwd = scratchFolder({ ...VITE, "notes.txt": "a private line" }, inject("project"));
  const { url, printed } = await startVite(cwd, [SNAN, "run", bin("vite")]);
  const [, secret] = (await (await fetch(`${url}@snan/snan/dist/page.js`)).text()).match(
    /"secret":"([^"]+)"/,
  );
  const at = { file: join(cwd, "notes.txt"), line: 1, column: 1 };
  const report = (operand) =>
    JSON.stringify([
      {
        ...{ type: "site", tag: 1, count: 1, time: 1, lastTime: 1, status: "escaped", isSameValue: true },
        ...{
          place: { ...at, operation: "/" },
          operands: ["0", operand],
          culprits: [],
          notes: [],
          isStackOfFirst: false,
        },
        uses: [{ ...at, kind: "printed", time: 1 }],
      },
    ]);
  const post = async (body, { origin = new URL(url).origin, key = secret } = {}) =>
    (
      await fetch(`${url}__snan/report?secret=${key}&page=${"0".repeat(16)}`, {
        method: "POST",
        body,
        headers: { origin },
      })
    ).status;
  expect(await post(report("refused"), { origin: "http://127.0.0.1:1" })).toBe(403);
  expect(await post(report("refused"), { key: "guess" })).toBe(403);
  expect(await post(report("refused").padEnd(2 ** 23 + 1)).catch(() => 413)).toBe(413);
  expect(await post('[{ "type": "site" }]')).toBe(400);
  expect(await post(report("\u001b[2J taken"))).toBe(204);
  await vi.waitFor(() => expect(printed.text).toContain("\\u001b[2J taken"), 20_000);
  for (const text of ["\u001b[2J", "0 / refused", "a private line"]) expect(printed.text).not.toContain(text);
});
