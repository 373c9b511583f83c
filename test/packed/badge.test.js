import { expect, inject, test } from "vitest";
import { BROWSERS, withPage } from "../engines/browsers.js";
import { scratchFolder } from "../support/process.js";
import { FIVE_FINDINGS } from "./badge-fixture.js";
import { allInBadge, click, inBadge, resize, screenshots, withBadge } from "./badge-page.js";
import { startVite } from "./dev-server.js";

const SHOWN = "{ badge: true }";
const MARKUP = "<img src=x onerror=alert(1)>";
const HOSTILE_STYLE =
  "html > *, button, p, div { margin: 30px !important; font-size: 40px; display: block; }";

const project = (options, style = "", size = "12 px") => ({
  "package.json": '{ "type": "module" }',
  "vite.config.js": `import snan from "snan/vite"; export default { cacheDir: "node_modules/.vite", plugins: [snan(${options})] };`,
  "index.html": `<!doctype html><meta name="color-scheme" content="light dark">
    <style>body { font: 15px system-ui; margin: 24px } .bar { height: 22px; margin: 6px 0 18px; background: #4a8fd9 } ${style}</style>
    <main style="width: 240px"><h2>Storage</h2>Photos<div class="bar"></div>Music<div class="bar"></div></main>
    <script type="module" src="/main.js"></script>`,
  "main.js": `const disks = [{ used: 70 }, { used: "${size}" }];

function draw(bar, disk) {
  const percent = disk.used / 1.28;
  bar.style.width = \`\${percent}%\`;
}

document.querySelectorAll(".bar").forEach((bar, i) => draw(bar, disks[i]));
window.layout = () => JSON.stringify([document.body.getBoundingClientRect(), document.documentElement.scrollHeight]);
window.before = layout();${size === MARKUP ? `\nconsole.log(disks[1].used * 2); // ${MARKUP}` : ""}`,
});

test.each(BROWSERS)(
  "the badge opens the report, points out the element and leaves the page alone, in %s",
  (browser) =>
    withBadge(browser, project(SHOWN, HOSTILE_STYLE, MARKUP), async (page) => {
      await click(page, ".toggle");
      const text = await inBadge(page, ".panel", "node.textContent");
      for (const part of [
        `disk.used is "${MARKUP}"`,
        `// ${MARKUP}`,
        "main.js:4:29",
        "set as the width style of <div>",
      ])
        expect(text).toContain(part);
      expect(await inBadge(page, "img", "node")).toBeNull();
      expect(await inBadge(page, ".toggle", "getComputedStyle(node).fontSize")).toBe("12px");

      const bar = await page.$$eval(".bar", (bars) => bars[1].getBoundingClientRect().toJSON());
      const mark = await inBadge(page, ".mark", "node.getBoundingClientRect().toJSON()");
      expect([mark.x, mark.y].map(Math.round)).toEqual([bar.x - 3, bar.y - 3].map(Math.round));
      expect(await page.evaluate("layout() === before")).toBe(true);

      await click(page, ".dismiss");
      expect(await page.$("snan-badge")).toBeNull();
    }),
);

test("the badge follows the colour scheme", () =>
  withBadge("Chromium", project(SHOWN), async (page) => {
    await click(page, ".toggle");
    const backgrounds = [];
    for (const value of ["light", "dark"]) {
      await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value }]);
      backgrounds.push(await inBadge(page, ".panel", "getComputedStyle(node).backgroundColor"));
    }
    expect(backgrounds).toEqual(["rgb(255, 255, 255)", "rgb(21, 24, 29)"]);
  }));

test("a React page's findings are a list, with numbered frames and the user's code first", () =>
  withBadge("Chromium", { ...project(SHOWN), ...FIVE_FINDINGS }, async (page, printed) => {
    await resize(page, { width: 1060, height: 600 });
    await expect.poll(() => allInBadge(page, ".finding", "node.open")).toEqual(Array(5).fill(false));
    await click(page, ".toggle");
    await screenshots(page, "list");
    const places = await allInBadge(page, ".where", "node.textContent");
    const numberOf = (place) => places.indexOf(place) + 1;
    const unfold = (number) => click(page, `article:nth-of-type(${number}) .index`);
    const [total, gauge] = [numberOf("Shop.jsx:6"), numberOf("node_modules/gauges/index.js:4")];
    await unfold(total);
    await screenshots(page, "unfolded");
    const story = await inBadge(page, "[open] .story", "node.innerText");
    await resize(page, { width: 375, height: 667 });
    await screenshots(page, "phone");
    const mark = await inBadge(page, "[open] mark", "node.getBoundingClientRect().toJSON()");
    await resize(page, { width: 1060, height: 600 });
    await unfold(gauge);
    await screenshots(page, "library");

    expect(places).toEqual(
      expect.arrayContaining(["Shop.jsx:6", "Shop.jsx:11", "Shop.jsx:16", "Shop.jsx:21"]),
    );
    expect(printed.text).toContain("It reached `<rect>` in `<Gauge>` in `<Shop>`.");
    expect(story).toContain("It reached <p> in <Total>");
    expect(await allInBadge(page, "h2", "node.textContent")).toEqual(
      expect.arrayContaining(["NaN from stars / votes", "NaN from value / max in gauges"]),
    );
    expect(mark.left > 0 && mark.right < 375).toBe(true);
    expect(await allInBadge(page, ".finding[open]", "node.innerText")).toEqual([
      expect.stringMatching(/It reached <p> in <Total>/),
      expect.stringMatching(/It reached <rect> in <Gauge> in <Shop>/),
    ]);
    expect((await allInBadge(page, ".mark:not(.guess)", "node.textContent")).sort()).toEqual([
      "1",
      "2",
      "3",
      "4",
    ]);
    expect(await allInBadge(page, ".mark.guess", "node.textContent")).toEqual(["5?"]);
  }));

test.each(BROWSERS)("the badge works above a modal dialog, and outlasts it, in %s", (browser) =>
  withBadge(browser, project(SHOWN), async (page) => {
    const open = `document.body.appendChild(Object.assign(document.createElement("dialog"), {
      style: "transform: scale(0.9); overflow: hidden", innerHTML: "<button>OK</button>" })).showModal()`;
    for (const end of ["close", "remove"]) {
      await page.evaluate(open);
      await click(page, ".toggle");
      expect(await inBadge(page, ".panel", "node.hidden")).toBe(false);
      await page.keyboard.press("Escape");
      await page.evaluate(`document.querySelector(":modal").${end}()`);
      expect(await page.$("html > snan-badge")).not.toBeNull();
    }
  }),
);

test("a path asks Vite to open the editor", () =>
  withBadge("Chromium", project(SHOWN), async (page) => {
    await page.evaluate("window.fetch = async (url) => { window.asked = url; }");
    await click(page, ".toggle");
    await click(page, ".line a");
    expect(decodeURIComponent(await page.evaluate("asked"))).toMatch(
      /\/__open-in-editor\?file=\/.*\/main\.js:4:29$/,
    );
    expect(await inBadge(page, ".finding", "node.open")).toBe(true);
  }));

test("an uncaught error makes suspects of the NaNs before it", () => {
  const main = 'if (Number.isNaN(Number("before"))) throw new Error("not a number");';
  return withBadge("Chromium", { ...project(SHOWN), "main.js": main }, async (page) => {
    await click(page, ".toggle");
    expect(await inBadge(page, ".panel", "node.innerText")).toMatch(
      /Suspect Number\("before"\)[\s\S]*threw an uncaught error/,
    );
  });
});

test.each(["{ badge: false }", ""])(
  "under a test's browser, snan(%s) adds nothing to the page",
  async (options) => {
    const { url, printed } = await startVite(scratchFolder(project(options), inject("project")));
    await withPage("Chromium", async (page) => {
      await page.goto(url);
      await expect.poll(() => printed.text).toContain("NaN from");
      expect(await page.$("snan-badge")).toBeNull();
    });
  },
);

test("a browser that no test drives gets the badge unasked", async () => {
  const { url } = await startVite(scratchFolder(project(""), inject("project")));
  await withPage("Chromium", async (page) => {
    await page.evaluateOnNewDocument('Object.defineProperty(navigator, "webdriver", { value: false })');
    await page.goto(url);
    expect(await page.waitForSelector("snan-badge")).not.toBeNull();
  });
});
