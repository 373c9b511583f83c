// A page's sinks, by way of `snan/trace` alone.
import { buildSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { root } from "../support/bundle.js";
import { BROWSERS, runInBrowser, withPage, withServer } from "./browsers.js";

const [{ text: tracer }] = buildSync({
  stdin: {
    contents:
      'export * from "./dist/esm/hosts/trace.js"; export { findings } from "./dist/esm/trace/runtime/findings.js"; export { showingElements } from "./dist/esm/hosts/page/interceptors/shown.js"; export { wordsOf } from "./dist/esm/trace/model/events.js"; export { siteKey } from "./dist/esm/trace/model/records.js";',
    resolveDir: root,
  },
  bundle: true,
  format: "esm",
  write: false,
}).outputFiles;

const PRELUDE = `const make = (tag) => document.createElement(tag), div = document.body.appendChild(make("div")),
  circle = document.createElementNS("http://www.w3.org/2000/svg", "circle");`;

/** Runs each program in a fresh page, so that its first NaN is the page's first. */
function inPages(browser, programs) {
  return withServer({ "/tracer.js": tracer }, (url) =>
    withPage(browser, async (page) => {
      const outcomes = [];
      for (const program of programs) {
        await page.goto(url);
        const json =
          await page.evaluate(`import("/tracer.js").then(async ({ traceSource, findings, showingElements, siteKey, wordsOf }) => {
          const result = new Function(traceSource(${JSON.stringify(PRELUDE + program)}, "page.js").code)();
          await new Promise((resolve) => setTimeout(resolve));
          const sites = [...findings.sites.values()].filter(({ count }) => count);
          const isSink = ({ kind }) => kind === "page" || kind === "printed";
          return JSON.stringify({
            result,
            sinks: sites.map(({ uses }) => uses.filter(isSink).map((use) => (use.isGuess ? "? " : "") + wordsOf(use))),
            targets: sites.map(({ place }) => [...showingElements()].flatMap(([{ localName }, owners]) => owners.has(siteKey(place)) ? localName : [])),
          });
        })`);
        outcomes.push(JSON.parse(json));
      }
      return outcomes;
    }),
  );
}

const SINKS = {
  "console.log(0 / 0)": "printed",
  "div.textContent = 0 / 0": "set as the text of `<div>`",
  "div.innerText = 0 / 0": "set as the text of `<div>`",
  'div.innerHTML = "<b>" + 0 / 0 + "</b>"': "set as the `innerHTML` of `<div>`",
  "div.textContent = (0 / 0).toFixed(2)": "set as the text of `<div>`",
  "document.createTextNode(0 / 0)": "written to a text node",
  'div.append("a", 0 / 0)': "passed to `append` of `<div>`",
  "div.title = 0 / 0": "set as the `title` of `<div>`",
  "scrollTo(0, 0 / 0)": "passed to `scrollTo` of a Window",
  "scrollBy({ top: 0 / 0 })": "passed to `scrollBy` of a Window",
  'div.scrollTo({ left: 0 / 0, behavior: "smooth" })': "passed to `scrollTo` of `<div>`",
  "div.scrollTop = 0 / 0": "set as the `scrollTop` of `<div>`",
  "const size = 0 / 0; div.dataset.size = size": "set as the `dataset.size` of `<div>`",
  'make("input").value = 0 / 0': "set as the `value` of `<input>`",
  'make("canvas").width = 0 / 0': "set as the `width` of `<canvas>`",
  'circle.setAttributeNS(null, "r", 0 / 0)': "set as the `r` of `<circle>`",
  "const r = 0 / 0; try { circle.r.baseVal.value = r } catch {}": "set as the `r` of `<circle>`",
  'div.style.width = 0 / 0 + "px"': "set as the `width` style of `<div>`",
  "Object.assign(div.style, { opacity: 0 / 0 })": "set as the `opacity` style of `<div>`",
  'div.style.cssText = "top:" + 0 / 0 + "px"': "set as the `style` of `<div>`",
  'div.style.setProperty("--x", 0 / 0)': "set as the `--x` style of `<div>`",
  'make("canvas").getContext("2d").arc(0 / 0, 0, 1, 0, 1)': "passed to `arc` of `<canvas>`",
  'make("canvas").getContext("2d").setLineDash([1, 0 / 0])': "passed to `setLineDash` of `<canvas>`",
  'new OffscreenCanvas(1, 1).getContext("2d").globalAlpha = 0 / 0':
    "set as the `globalAlpha` of an OffscreenCanvas",
  'new Path2D("M0," + 0 / 0)': "passed to `new Path2D`",
};

describe.each(BROWSERS)("in %s", (browser) => {
  test("a page's first NaN is seen at each sink", async () => {
    const outcomes = await inPages(browser, Object.keys(SINKS));
    const mark = browser === "Firefox" ? "? " : "";
    expect(outcomes.map(({ sinks }) => sinks)).toEqual(Object.values(SINKS).map((how) => [[mark + how]]));
    expect(outcomes[1].targets).toEqual([["div"]]);
  });

  test("styles, paths and proxies behave as they do untraced", async () => {
    const program = `const log = [], x = 0 / 0, { style } = div;
      const traps = new Proxy({}, { get: (_, trap) => (...args) => (log.push(trap), Reflect[trap](...args)) });
      const list = new Proxy([1.5], traps);
      list[0] = x; list.push(x); JSON.stringify(Proxy.revocable([x], traps).proxy);
      style.marginTop = "1px"; style["margin-left"] = "2px"; style.webkitLineClamp = 2; style.top = "3px"; style.top = null;
      style.width = x; style.height = "1px !important";
      class Shape extends Path2D {}
      try { circle.setAttribute("a b", x) } catch (error) { log.push(error.name) }
      return [log, style.cssText, style.marginTop, style === div.style, style.hasOwnProperty("top"), Object.keys(style).length,
        new Shape() instanceof Shape, new Path2D().constructor === Path2D, String(Proxy), String(div.setAttribute)];`;
    const [{ result }] = await inPages(browser, [program]);
    const plain = await withPage(browser, (page) =>
      page.evaluate(`JSON.stringify((() => { ${PRELUDE}${program} })())`),
    );
    expect(result).toEqual(JSON.parse(plain));
  });
});

test("text is linked to a birth as a fact only where that is certain", async () => {
  const [direct, kept, reused, prose, part] = await inPages("Chromium", [
    'const a = +"a", b = +"b"; div.style.top = a + "px"; div.style.left = b + "px"',
    'const a = +"a" + "px", b = +"b" + "px"; div.style.top = a',
    'const a = +"a" + "px"; div.style.top = a; const b = +"b" + "px"; div.style.left = a',
    'const a = "total " + +"a"; div.textContent = "NaN"; div.title = "Why NaN?"',
    `const gl = make("canvas").getContext("webgl2"), data = new Float32Array([+"a", 1, +"b"]);
      gl.bufferSubData(gl.ARRAY_BUFFER, 0, data, 1, 2)`,
  ]);
  const [top, left] = ["top", "left"].map((name) => `set as the \`${name}\` style of \`<div>\``);
  expect(direct.sinks).toEqual([[top], [left]]);
  expect(kept.sinks).toEqual([[`? ${top}`], [`? ${top}`]]);
  expect(kept.targets).toEqual([["div"], ["div"]]);
  expect(reused.sinks[1]).not.toContain(left);
  expect(prose.sinks).toEqual([[]]);
  expect(part.sinks).toEqual([[], ["passed to `bufferSubData` of `<canvas>`"]]);
});

test("a tag outlasts an object's fields, in a hot loop too", async () => {
  const outcomes = await inPages(
    "Chromium",
    [
      "const r = x; return { r }",
      "const o = { r: 0.5 }; o.r = x; return o",
      'const o = {}, key = "r"; o[key] = x; return o',
      "const o = { r: 0.5 }; o.r += x; return o",
      "return new (class { constructor() { this.r = x } })()",
    ].map(
      (body) => `function hold(x) { ${body} }
        for (let i = 0; i < 50000; i++) hold(i + 0.5);
        circle.setAttribute("r", hold(0 / 0).r)`,
    ),
  );
  for (const { sinks } of outcomes) expect(sinks).toEqual([["set as the `r` of `<circle>`"]]);
});

test("a worker's canvas is a sink", async () => {
  const worker = `import { origins, traceSource } from "/tracer.js";
    new Function(traceSource('new OffscreenCanvas(1, 1).getContext("2d").moveTo(0 / 0, 0)', "worker.js").code)();
    postMessage(origins().origins[0].uses[0].how);`;
  const main = `export default () => new Promise((resolve, reject) => Object.assign(
    new Worker("/worker.js", { type: "module" }), { onmessage: ({ data }) => resolve(data), onerror: reject }));`;
  const { result } = await runInBrowser("Chromium", {
    "/tracer.js": tracer,
    "/worker.js": worker,
    "/main.js": main,
  });
  expect(result).toBe("passed to `moveTo` of an OffscreenCanvas");
});
