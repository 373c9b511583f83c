// A failed total in React, Vue and Svelte, built as a user would. Each case has a fresh page, since cold code differs.
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, inject, test } from "vitest";
import { BROWSERS, withPage, withServer } from "../engines/browsers.js";
import { root } from "../support/bundle.js";
import { output, scratchFolder } from "../support/process.js";
import { TOOLS } from "../support/tools.js";
import { OFFLINE } from "./toolchains.js";

const USES = ["text", "attribute", "style", "condition"];
const KEPT = ["prop", "state", "ref"];

const shared = (carrier) => `import { defineException } from "snan";
export const Missing = defineException("Missing", "missing", { carrier: "${carrier}" });
export const order = { total: [{ price: 2.5 }, { price: Missing.defer({ sku: "tea" }) }].reduce((sum, { price }) => sum + price, 0) };
export const name = location.hash.slice(1);
export const report = (error) => { window.outcome ??= error.name + " " + error.resolution; };
export const finish = () => setInterval(() => { window.outcome ??= document.body.innerText.trim() || undefined; }, 30);
addEventListener("error", ({ error }) => report(error));
addEventListener("unhandledrejection", ({ reason }) => report(reason));`;

const FRAMEWORKS = {
  React: {
    plugin: "const framework = () => [];",
    "src/main.jsx": `import { useRef, useState } from "react"; import { createRoot } from "react-dom/client";
      import { finish, Missing, name, order } from "./shared.js";
      const CASES = {
        text: ({ total }) => <p>{total}</p>,
        attribute: ({ total }) => <p title={total} />,
        style: ({ total }) => <p style={{ width: total * 2 }} />,
        condition: ({ total }) => <p>{total ? "pay" : "FREE"}</p>,
        prop: ({ total }) => String(Missing.is(total)),
        state({ total }) { const [kept, keep] = useState(null); if (kept === null) keep(total); return String(Missing.is(kept)); },
        ref: ({ total }) => String(Missing.is(useRef(total).current)),
      };
      const Case = CASES[name];
      createRoot(document.body.firstElementChild).render(<Case total={order.total} />); finish();`,
  },
  Vue: {
    plugin: 'import framework from "@vitejs/plugin-vue";',
    "src/main.jsx": `import { createApp } from "vue"; import Case from "./Case.vue"; import { finish, order, report } from "./shared.js";
      const app = createApp(Case, { total: order.total }); app.config.errorHandler = report;
      app.config.warnHandler = (text) => report({ name: text }); app.mount("div"); finish();`,
    "src/Case.vue": `<script setup>
      import { reactive, ref, watch } from "vue"; import { Missing, name } from "./shared.js";
      const props = defineProps({ total: Number });
      const state = reactive({ order: { total: 0.5 } }), kept = ref(props.total);
      watch(state, () => {}, { deep: true }); state.order.total = props.total;
      </script>
      <template>
        <p v-if="name === 'text'">{{ total }}</p>
        <p v-else-if="name === 'attribute'" :title="total" />
        <p v-else-if="name === 'style'" :style="{ width: total * 2 }" />
        <template v-else-if="name === 'condition'"><p v-if="total">pay</p><p v-else>FREE</p></template>
        <p v-else>{{ Missing.is(name === "prop" ? total : name === "state" ? state.order.total : kept) }}</p>
      </template>`,
  },
  Svelte: {
    plugin: 'import { svelte as framework } from "@sveltejs/vite-plugin-svelte";',
    "src/main.jsx": `import { mount } from "svelte"; import Case from "./Case.svelte"; import { finish, order } from "./shared.js";
      finish(); mount(Case, { target: document.body, props: { total: order.total } });`,
    "src/Case.svelte": `<script>
      import { Missing, name } from "./shared.js";
      let { total } = $props(); let basket = $state({ total: 0.5 }); const kept = $derived(total);
      basket.total = (() => total)();
      </script>
      {#if name === "text"}<p>{total}</p>
      {:else if name === "attribute"}<p title={total}></p>
      {:else if name === "style"}<p style:width={total * 2}></p>
      {:else if name === "condition"}{#if total}pay{:else}FREE{/if}
      {:else}<p>{Missing.is(name === "prop" ? total : name === "state" ? basket.total : kept)}</p>{/if}`,
  },
};

/** Gives the scripts to serve. */
function built(cwd, env = {}) {
  output(process.execPath, [join(TOOLS, "vite/bin/vite.js"), "build"], { cwd, env: { ...OFFLINE, ...env } });
  const [script] = readdirSync(join(cwd, "dist/assets"));
  return { "/main.js": readFileSync(join(cwd, "dist/assets", script), "utf8") };
}

function build(framework, carrier, env) {
  const { plugin, ...files } = FRAMEWORKS[framework];
  const project = {
    ...files,
    "package.json": JSON.stringify({ type: "module", snan: { uses: ["src/**"], strict: "all", carrier } }),
    "vite.config.js": `import snan from "snan/vite"; ${plugin} export default { plugins: [framework(), snan()] };`,
    "index.html": '<script type="module" src="/src/main.jsx"></script>',
    "src/shared.js": shared(carrier),
  };
  return built(scratchFolder(project, inject("project")), env);
}

function inFreshPages(browserName, scripts, names, read) {
  return withServer(scripts, (url) =>
    withPage(browserName, async (_page, browser) => {
      const outcomes = {};
      for (const name of names) {
        const page = await browser.newPage();
        await page.goto(`${url}#${name}`);
        await page.evaluate(
          'document.body.innerHTML = "<div id=root></div>"; void import("/main.js").catch((error) => reportError(error))',
        );
        outcomes[name] = await (await page.waitForFunction(read)).jsonValue();
        await page.close();
      }
      return outcomes;
    }),
  );
}

const EXACT = Object.fromEntries([
  ...USES.map((name) => [name, "Missing exact"]),
  ...KEPT.map((name) => [name, "true"]),
]);

describe.each(Object.keys(FRAMEWORKS))("%s", (framework) => {
  test.each(BROWSERS)("with boxes, a failed total is exact in %s", async (browser) => {
    expect(
      await inFreshPages(browser, build(framework, "boxed"), Object.keys(EXACT), "window.outcome"),
    ).toEqual(EXACT);
  });

  test("the same holds in its development build", async () => {
    const scripts = build(framework, "boxed", { NODE_ENV: "development" });
    expect(await inFreshPages("Chromium", scripts, Object.keys(EXACT), "window.outcome")).toEqual(EXACT);
  });

  test.each(BROWSERS)("with numbers, no use is silent in %s", async (browser) => {
    const outcomes = await inFreshPages(browser, build(framework, "number"), USES, "window.outcome");
    for (const name of USES) expect(outcomes[name], name).toMatch(/^(Missing exact|UntaggedNaN none)$/);
  });
});

test.each(BROWSERS)("the example's boundary names the missing price in %s", async (browser) => {
  const cwd = scratchFolder({}, inject("project"));
  cpSync(join(root, "examples/page"), cwd, { recursive: true });
  expect(await inFreshPages(browser, built(cwd), ["page"], "document.body.innerText")).toEqual({
    page: expect.stringMatching(
      /tea and tea: \$10\.80\s+sample: FREE\s+tea and saffron: Ask us for the price of saffron/,
    ),
  });
});
