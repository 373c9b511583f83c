// With only the documented line of configuration, a planted bug is found in pages that Vite's plugin never sees whole.
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, inject, test, vi } from "vitest";
import { withPage } from "../engines/browsers.js";
import { output, scratchFolder } from "../support/process.js";
import { NODE_22, TOOLS } from "../support/tools.js";
import { SERVER_ENVIRONMENT, startVite } from "./dev-server.js";
import { filesOfRecipe } from "./doc-blocks.js";

const VITE = join(TOOLS, "vite/bin/vite.js");
const ASTRO = join(TOOLS, ".bin/astro");

const SITES = {
  Astro: {
    tool: ASTRO,
    built: "dist",
    births: ["0 / 0 at src/pages/index.astro:8:59"],
    use: "set as the text of `<p>` at src/pages/index.astro:8:",
    files: {
      ...filesOfRecipe("Nuxt and Astro"),
      "src/pages/index.astro": `---
const item = { price: 10 };
const tax = item.price * item.taxRate;
---
<html><body><p>Tax: {tax}</p><p id="c"></p>
<script>
  const task = { done: 0, total: 0 };
  document.querySelector("#c").textContent = \`\${task.done / task.total}%\`; // BORN
</script></body></html>
`,
    },
  },
  SvelteKit: {
    tool: VITE,
    built: ".svelte-kit/output",
    cookie: "@sveltejs/kit/node_modules/cookie",
    births: ['Number("wide") at src/routes/+page.svelte:2:17'],
    files: {
      ...filesOfRecipe("SvelteKit"),
      "src/app.html": "<!doctype html><head>%sveltekit.head%</head><body><div>%sveltekit.body%</div></body>",
      "src/routes/+page.svelte":
        '<script>\n  const width = Number("wide");\n  console.log(width);\n</script>\n<p>{width}</p>',
    },
  },
  "plain HTML": {
    tool: VITE,
    built: "dist",
    births: [
      'Number("wide") at index.html:5:15',
      "Math.sqrt(-1) at public/a.js:1:",
      "Math.log(-1) at vendor/b.js:1:",
    ],
    absent: "untraced",
    files: {
      ...filesOfRecipe("Plain HTML"),
      "public/a.js": "var root = Math.sqrt(-1);",
      "vendor/b.js": "const both = [root, Math.log(-1)];",
      "index.html": `<!doctype html><p></p><!-- <script> -->\n<script src="/a.js"></script>\n<script src="vendor/b.js"></script>
<script>\n  var width = Number("wide");\n  console.log(both[0], both[1]);\n  document.querySelector("p").textContent = width;\n</script>`,
    },
  },
};

function folderOf({ files, cookie }) {
  const folder = scratchFolder({ "package.json": '{ "type": "module" }', ...files }, inject("project"));
  // Each framework's build imports `cookie` from the project, and they need different releases of it.
  if (cookie) cpSync(join(TOOLS, cookie), join(folder, "node_modules/cookie"), { recursive: true });
  return folder;
}

test.each(Object.keys(SITES))("a bug is found and placed under %s", async (name) => {
  const { tool, births, use = "Escaped", absent = "no source map" } = SITES[name];
  const { url, printed } = await startVite(folderOf(SITES[name]), [NODE_22, tool, "dev"]);
  await withPage("Chromium", async (page) => {
    let report = "";
    page.on("console", (message) => {
      if (message.text().includes("snan: ")) report = message.text();
    });
    await page.goto(url);
    await vi.waitFor(() => {
      for (const birth of births) expect(report, printed.text).toContain(`NaN from ${birth}`);
      expect(printed.text).toContain(births[0]);
    }, 20_000);
    expect(report).toContain(use);
    expect(report).not.toContain(absent);
  });
});

test.each(Object.keys(SITES))("a production build of %s holds no tracer", (name) => {
  const { tool, built } = SITES[name];
  const cwd = folderOf(SITES[name]);
  output(NODE_22, [tool, "build"], { cwd, env: SERVER_ENVIRONMENT });
  const text = readdirSync(join(cwd, built), { recursive: true })
    .filter((file) => /\.(js|html)$/.test(file))
    .map((file) => readFileSync(join(cwd, built, file), "utf8"))
    .join();
  expect(text).toMatch(/wide|NaN/);
  expect(text).not.toMatch(/__snan|@snan|startInPage/);
});
