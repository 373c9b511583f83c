import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { withPage } from "../engines/browsers.js";
import { scratchFolder } from "../support/process.js";
import { CALLS, tracedSource, unseenCalls } from "../uses/calls.js";
import { startVite } from "./dev-server.js";
import { HARMLESS, REACT_PAGE, REACT_SINKS } from "./page-fixture.js";

const VITE = {
  "package.json": '{ "type": "module" }',
  "vite.config.js":
    'import snan from "snan/vite"; export default { cacheDir: "node_modules/.vite", plugins: [snan()] };',
  "origins.js": 'import { origins } from "snan/trace"; window.origins = origins;',
};

/** The origins of a page under the dev server, once it has set `window.done`. */
async function originsOf(files, browser = "Chromium") {
  const html = files["index.html"] ?? REACT_PAGE["index.html"];
  const page = {
    ...VITE,
    ...files,
    "index.html": `${html}<script type="module" src="/origins.js"></script>`,
  };
  const { url, printed } = await startVite(scratchFolder(page, inject("project")));
  return withPage(browser, async (tab) => {
    tab.on("pageerror", (error) => (printed.text += error));
    tab.on("dialog", (dialog) => dialog.dismiss());
    await tab.goto(url);
    await tab.waitForFunction("window.done && window.origins").catch((cause) => {
      throw new Error(printed.text, { cause });
    });
    return JSON.parse(await tab.evaluate("JSON.stringify(origins().origins)"));
  });
}

const bornOf = (origins, text) => origins.find(({ operands }) => operands[0] === `"${text}"`);
const howsOf = (origins, text) => bornOf(origins, text).uses.map(({ how }) => how);
const isInFull = ({ escaped, suspected }) => Boolean(escaped || suspected);

test("in Chromium, each birth in a React page is named with its sink", async () => {
  const origins = await originsOf(REACT_PAGE);
  for (const [text, sink] of Object.entries(REACT_SINKS))
    expect(howsOf(origins, text).filter((how) => /^(set|passed|written) /.test(how))).toEqual([sink]);
  expect(origins.filter(isInFull)).toHaveLength(Object.keys(REACT_SINKS).length);
  expect(bornOf(origins, "rect").uses[0].file).toMatch(/main\.jsx/);
});

test("in Chromium, the tracer sees each row of the table of uses that is not Node's", async () => {
  const calls = CALLS.filter(({ row }) => !/^(node:|Buffer|SharedArrayBuffer)/.test(row.owner ?? row.name));
  const origins = await originsOf({
    "index.html": '<!doctype html><script type="module" src="/main.js"></script>',
    "main.js": `import { defineException } from "snan"; const Gap = defineException("Gap", "gap"); ${tracedSource(calls)}
      window.done = true;`,
  });
  expect(unseenCalls(calls, origins, [])).toEqual([]);
});

test("in Firefox, the same births are suspects, ahead of a harmless one", async () => {
  const origins = await originsOf(REACT_PAGE, "Firefox");
  const texts = Object.keys(REACT_SINKS).filter((text) => !/uniform|buffer/.test(text));
  const harmless = origins.findIndex(({ operands }) => operands[0] === HARMLESS);
  expect(isInFull(origins[harmless])).toBe(false);
  for (const text of texts) {
    expect(bornOf(origins, text)).toMatchObject({ suspected: true, escaped: false });
    expect(origins.indexOf(bornOf(origins, text))).toBeLessThan(harmless);
  }
});

test("NaNs reach a page by way of Vue and Svelte", async () => {
  const { compile } = createRequire(join(inject("project"), "index.js"))("svelte/compiler");
  const component = `<script>let a = $state(Number("svelte text")), b = $state(Number("svelte radius")), c = $state(Number("svelte width"));
    export const reset = () => (a = b = c = 0);</script>
    <b>Total: {a}</b><svg><circle r={b} /></svg><i style:width="{c}px"></i>`;
  const origins = await originsOf({
    "component.js": compile(component, {}).js.code,
    "main.jsx": `import { createApp, h, reactive } from "vue";
      import { flushSync, mount } from "svelte";
      import Component from "./component.js";
      const data = reactive({ r: Number("vue radius"), top: Number("vue top") });
      const render = () => h("p", { style: { top: data.top + "em" } }, [h("svg", [h("ellipse", { rx: data.r })])]);
      createApp({ render }).mount("#root");
      mount(Component, { target: document.body });
      flushSync();
      window.done = true;`,
  });
  expect(howsOf(origins, "vue radius")).toContain("set as the `rx` of `<ellipse>`");
  expect(howsOf(origins, "vue top")).toContain("set as the `top` style of `<p>`");
  expect(howsOf(origins, "svelte text")).toContain("set as the text of `<b>`");
  expect(howsOf(origins, "svelte radius")).toContain("set as the `r` of `<circle>`");
  expect(howsOf(origins, "svelte width").join()).toMatch(/style.* of `<i>`/);
});

test("a healthy page of React and Vue shows nothing in full", async () => {
  const origins = await originsOf({
    "main.jsx": `import React from "react";
      import { flushSync } from "react-dom";
      import { createRoot } from "react-dom/client";
      import { createApp, h } from "vue";
      const size = Number("auto") || 4;
      const root = createRoot(document.getElementById("root"));
      flushSync(() => root.render(<p title="NaN" style={{ width: size }}>NaN<input type="number" defaultValue={size} /></p>));
      createApp({ render: () => h("p", { style: { top: size + "px" } }, "What is NaN?") }).mount(document.body.appendChild(document.createElement("div")));
      window.done = true;`,
  });
  expect(bornOf(origins, "auto")).toBeDefined();
  expect(origins.filter(isInFull)).toEqual([]);
});
