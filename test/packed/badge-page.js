// Drives the badge in a page. With SCREENSHOTS set to a folder, `screenshots` saves the page there in light and dark.
import { join } from "node:path";
import { inject } from "vitest";
import { withPage } from "../engines/browsers.js";
import { scratchFolder } from "../support/process.js";
import { startVite } from "./dev-server.js";

export const inBadge = (page, selector, read) =>
  page.$eval(
    "snan-badge",
    (host, query, code) => new Function("node", `return ${code}`)(host.shadowRoot.querySelector(query)),
    selector,
    read,
  );

export async function click(page, selector) {
  await inBadge(page, selector, 'node.scrollIntoView({ block: "nearest" })');
  const { x, y, width, height } = await inBadge(page, selector, "node.getBoundingClientRect().toJSON()");
  await page.mouse.click(x + width / 2, y + height / 2);
}

/** The badge moves at the viewport's `resize` event, which comes with a later frame. */
export async function resize(page, viewport) {
  await page.setViewport(viewport);
  await page.waitForFunction((width) => visualViewport.width === width, {}, viewport.width);
  await page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))");
}

export async function withBadge(browser, files, use, viewport = { width: 1000, height: 440 }) {
  const folder = scratchFolder(files, inject("project"));
  const { url, printed } = await startVite(folder);
  await withPage(browser, async (page) => {
    await page.setViewport(viewport);
    await page.goto(url);
    await page.waitForSelector("snan-badge");
    await use(page, printed, folder);
  });
}

export const allInBadge = (page, selector, read) =>
  inBadge(
    page,
    "*",
    `[...node.getRootNode().querySelectorAll(${JSON.stringify(selector)})].map((node) => ${read})`,
  );

export async function screenshots(page, name) {
  if (!process.env.SCREENSHOTS) return;
  for (const value of ["light", "dark"]) {
    await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value }]);
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}-${value}.png`) });
  }
}
