import { join } from "node:path";
import { expect, inject, test, vi } from "vitest";
import { BROWSERS, withPage } from "../engines/browsers.js";
import { root } from "../support/bundle.js";
import { run, scratchFolder, writeFiles } from "../support/process.js";
import { snan } from "../support/trace.js";
import { startVite } from "./dev-server.js";

const env = { PATH: process.env.PATH, NO_COLOR: "1" };
const PROJECT = {
  "package.json": '{ "type": "module" }',
  "vite.config.js": 'import snan from "snan/vite"; export default { plugins: [snan()] };',
  "index.html": '<!doctype html><script type="module" src="/main.ts"></script>',
  "prices.ts": `type Order = Record<string, number>;
    // snan-ignore: an order need have no tip
    export const tip = (order: Order): number => order.tip * 2;
    export const tax = (order: Order): number => order.tax * 2;`,
  "main.ts": `import { origins } from "snan/trace";
    import { tax, tip } from "./prices";
    console.log(tip({}));
    console.log(tax({}));
    window.origins = origins;`,
  "prices.test.js": `import { test } from "vitest"; import { tax, tip } from "./prices";
    test("prices", () => console.log(tip({}), tax({})));`,
};

test.each(BROWSERS)("a comment holds in a page and in its dev server's terminal, in %s", async (browser) => {
  const { url, printed } = await startVite(scratchFolder(PROJECT, inject("project")));
  await withPage(browser, async (page) => {
    const messages = [];
    page.on("console", (message) => messages.push(message.text()));
    await page.goto(url);
    for (const text of [() => messages.join(), () => printed.text]) {
      await vi.waitFor(() => expect(text()).toContain("1 site accepted"), 10_000);
      expect(text()).not.toContain("at prices.ts:3");
    }
    expect(await page.evaluate("origins().origins")).toMatchObject([
      { line: 4 },
      { line: 3, verdict: "accepted" },
    ]);
  });
});

test("the Vitest plugin reads comments and the baseline", () => {
  const cwd = scratchFolder(PROJECT, inject("project"));
  const vitest = join(root, "node_modules/.bin/vitest");
  const alone = () => run(vitest, ["run"], { cwd, env });
  expect(alone().stderr).toContain("1 site accepted");
  expect(snan(["run", "--update-baseline", vitest, "run"], { cwd, env }).status).toBe(0);
  expect(alone().stderr).toContain("2 sites accepted");
  writeFiles(cwd, { "snan-baseline.json": "{" });
  expect(alone()).toMatchObject({ status: 1, stderr: expect.stringContaining("it is not JSON") });
});
