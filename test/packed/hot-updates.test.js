// After an edit, the panel counts only what has happened again, and shows the rest apart, as it was.
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are programs
import { expect, test } from "vitest";
import { writeFiles } from "../support/process.js";
import { allInBadge, click, inBadge, screenshots, withBadge } from "./badge-page.js";

const DATA = `const item = { price: 10, weight: "n/a" };
const tax = () => item.price * item.rate;
const kilos = () => parseFloat(item.weight);
const draw = (canvas) => canvas.getContext("2d").fillRect(0, 0, Math.sqrt(item.size), 20);`;

const FRAMEWORKS = {
  React: {
    plugins: "",
    file: "main.jsx",
    files: {},
    source: (data) => `${data}
import React, { useEffect, useRef } from "react";
import { createRoot } from "react-dom/client";
function Shop() {
  const canvas = useRef();
  useEffect(() => draw(canvas.current));
  return <><p>Tax {tax()}</p><p>Kilos {kilos()}</p><canvas ref={canvas} height="30" /></>;
}
(window.shop ??= createRoot(document.querySelector("#root"))).render(<Shop />);
import.meta.hot.accept();`,
  },
  Vue: {
    plugins: '(await import("@vitejs/plugin-vue")).default(),',
    file: "Shop.vue",
    files: {
      "main.jsx":
        'import { createApp } from "vue"; import Shop from "./Shop.vue"; createApp(Shop).mount("#root");',
    },
    source: (data) => `<script setup>${data}
import { onMounted, ref } from "vue";
const canvas = ref();
onMounted(() => draw(canvas.value));
</script>
<template><p>Tax {{ tax() }}</p><p>Kilos {{ kilos() }}</p><canvas ref="canvas" height="30" /></template>`,
  },
};

const ROW =
  '`${node.querySelector("h2 code").textContent} ${node.querySelector(".place").textContent.match(/:(\\d+)/)[1]}`';

async function panelOf(page) {
  const frames = await allInBadge(page, ".mark:not([hidden])", "node.textContent");
  return {
    badge: await inBadge(page, ".toggle", "node.textContent"),
    now: (await allInBadge(page, "article:not(.earlier)", ROW)).sort(),
    earlier: (await allInBadge(page, "article.earlier", ROW)).sort(),
    frames: frames.length,
  };
}

test.each(Object.keys(FRAMEWORKS))(
  "under %s, a line is moved, one of two bugs is fixed, and then a canvas",
  (name) => {
    const { plugins, file, files, source } = FRAMEWORKS[name];
    const project = {
      ...files,
      [file]: source(DATA),
      "package.json": '{ "type": "module" }',
      "vite.config.js": `import snan from "snan/vite";
      export default { cacheDir: "node_modules/.vite", plugins: [${plugins} snan({ badge: true })] };`,
      "index.html":
        '<!doctype html><meta name="color-scheme" content="light dark"><div id="root" style="width: 300px"></div><script type="module" src="/main.jsx"></script>',
    };
    const [TAX, KILOS, SIZE] = ["item.price * item.rate", "parseFloat(item.weight)", "Math.sqrt(item.size)"];
    return withBadge(
      "Chromium",
      project,
      async (page, _printed, folder) => {
        const expectPanel = (panel) => expect.poll(() => panelOf(page)).toEqual(panel);
        const edit = (data) => writeFiles(folder, { [file]: source(data) });
        await click(page, ".toggle");
        await expectPanel({
          badge: "snan: 3 findings",
          now: [`${SIZE} 4`, `${TAX} 2`, `${KILOS} 3`],
          earlier: [],
          frames: 3,
        });

        const moved = `// Two lines\n// more.\n${DATA}`;
        edit(moved);
        await expectPanel({
          badge: "snan: 3 findings",
          now: [`${SIZE} 6`, `${TAX} 4`, `${KILOS} 5`],
          earlier: [],
          frames: 3,
        });

        const taxed = moved.replace("item.rate", "0.2");
        edit(taxed);
        await expectPanel({
          badge: "snan: 2 findings",
          now: [`${SIZE} 6`, `${KILOS} 5`],
          earlier: [`${TAX} 4`],
          frames: 2,
        });
        await screenshots(page, `hot-${name}-one-fixed`);

        edit(taxed.replace("Math.sqrt(item.size)", "50"));
        await expectPanel({
          badge: "snan: 1 finding",
          now: [`${KILOS} 5`],
          earlier: [`${SIZE} 6`, `${TAX} 4`],
          frames: 1,
        });
        expect(await allInBadge(page, ".journey > li > p", "node.textContent")).not.toContainEqual(
          expect.stringContaining("@vite"),
        );
        await click(page, "article.earlier .index");
        expect(await inBadge(page, "article.earlier .row.current", "node.textContent")).toContain(TAX);
        await screenshots(page, `hot-${name}-canvas-fixed`);

        await page.reload();
        await page.waitForSelector("snan-badge");
        await click(page, ".toggle");
        await expectPanel({ badge: "snan: 1 finding", now: [`${KILOS} 5`], earlier: [], frames: 1 });
      },
      { width: 1100, height: 600 },
    );
  },
);
