import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/process.js";
import { snan } from "../support/trace.js";
import { BROWSERS, withPage } from "./browsers.js";

const MARKUP = "<img src=x onerror=alert(1)>";
const ODD_NAME = `<b>"a&b'.cjs`;
const FILES = {
  "main.cjs": `require(${JSON.stringify(`./${ODD_NAME}`)});\nconsole.log(require("dep").a(9));\nNumber("harmless") || 1;`,
  [ODD_NAME]: `const width = "${MARKUP}";\nconsole.log(width * 2); // </div></style><script>alert(2)</script>`,
  "node_modules/dep/index.js": "const a = (n) => (n ? b(n) : n / n), b = (n) => a(n - 1); exports.a = a;",
};

test.each(BROWSERS)("the file of --html keeps text as text, folds and filters, in %s", async (browser) => {
  const cwd = scratchFolder(FILES);
  expect(snan(["run", "--html", "report.html", "main.cjs"], { cwd }).status).toBe(0);
  await withPage(browser, async (page) => {
    const shown = () => page.evaluate("document.body.innerText");
    await page.goto(pathToFileURL(join(cwd, "report.html")).href);
    expect(await page.$$("img, script, b, link, [src], [href]")).toHaveLength(0);
    expect(await shown()).not.toContain("Escaped");
    await page.click(".line");
    for (const text of [
      `width is "${MARKUP}"`,
      "</style><script>alert(2)",
      `${ODD_NAME}:2:19`,
      "via main.cjs:2",
    ])
      expect(await shown()).toContain(text);

    const frames = async () => (await shown()).match(/^at b /gm)?.length ?? 0;
    await page.click("article + article .line");
    expect(await page.$$(".finding[open]")).toHaveLength(2);
    await page.click(".line");
    expect(await frames()).toBe(0);
    expect(await shown()).toMatch(
      /Your call into it at main.cjs:2[\s\S]*Escaped: printed at main.cjs:2[\s\S]*Born in dep/,
    );
    await page.click("[open] .journey > li > details > summary");
    await page.click("[open] .stack summary");
    expect(await frames()).toBe(9);

    if (browser === "Chromium") {
      await page.emulateMediaType("print");
      expect(await shown()).toContain(`width is "${MARKUP}"`);
      await page.emulateMediaType("screen");
    }

    await page.select(
      "select",
      await page.$$eval("option", (all) => all.find(({ text }) => text.includes("dep")).value),
    );
    expect((await shown()).match(/NaN from .*/g)).toEqual(["NaN from n / n in dep"]);
  });
});
