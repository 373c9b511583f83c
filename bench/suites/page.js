import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { traceSource } from "../../dist/esm/hosts/trace.js";
import { installEngines } from "../../test/engines/binaries.js";
import { withPage, withServer } from "../../test/engines/browsers.js";
import { heading, median, report } from "../harness.js";

const WARM_UP_FRAMES = 150;
const ROUNDS = 8;
const FRAMES = 15;

function bundled(path) {
  const entryPoints = [fileURLToPath(new URL(path, import.meta.url))];
  return buildSync({ entryPoints, bundle: true, format: "esm", write: false }).outputFiles[0].text;
}

const scene = bundled("../three-scene.js");
const { code, warning } = traceSource(scene, "scene.js");
if (warning) throw new Error(warning);
const files = {
  "/tracer.js": bundled("../../dist/esm/hosts/trace.js"),
  "/plain.js": scene,
  "/traced.js": `import { origins } from "/tracer.js"; window.origins = origins;${code}`,
};

/** The pages take turns, so a drift in speed hits both alike. */
async function tracedOverPlain(pages) {
  const times = pages.map(() => []);
  for (let round = -1; round < ROUNDS; round++) {
    for (const [i, page] of pages.entries()) {
      await page.bringToFront();
      const frames = await page.evaluate(`draw(${round < 0 ? WARM_UP_FRAMES : FRAMES})`);
      if (round >= 0) times[i].push(...frames);
    }
  }
  return median(times[1]) / median(times[0]);
}

installEngines();
await withServer(files, (url) =>
  withPage("Chromium", async (plain, browser) => {
    const traced = await (await browser.createBrowserContext()).newPage();
    for (const [page, script] of [
      [plain, "/plain.js"],
      [traced, "/traced.js"],
    ]) {
      await page.goto(url);
      await page.evaluate(`import("${script}").then(() => {})`);
    }
    const births = () => traced.evaluate("origins().origins.length");
    heading("A three.js scene in Chromium, once warm: a frame's script time over untraced");
    report("before any birth", await tracedOverPlain([plain, traced]), { atMost: 1.5 });
    if ((await births()) > 0) throw new Error("the scene made a NaN of its own");
    await traced.evaluate('parseSetting("auto")');
    if ((await births()) !== 1) throw new Error("the scene is not traced");
    report("after a harmless birth", await tracedOverPlain([plain, traced]), { atMost: 1.5 });
  }),
);
