// A marker first in a component's script, in what Svelte's and Vue's own compilers make of it.
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, inject, test } from "vitest";
import { compileOperators } from "../../src/markers/compile.js";
import { output, scratchFolder } from "../support/process.js";

const load = (name) => createRequire(join(inject("project"), "index.js"))(name);
const START = 'import { checked } from "snan"; import { writable } from "svelte/store"; checked.operators();';
const STEPS = `const s = writable(1);
  const nameOf = (f) => { try { f(); } catch (error) { return error.name; } };
  console.log(n++, ++n, n--, --n, p++, --p, $s++, --$s, n, p, $s);
  n = p = $s = NaN;
  console.log([() => n++, () => --n, () => p++, () => $s--, () => n * 2].map(nameOf).join());`;
const MARKUP = `{#snippet row()}<i>{n}</i>{/snippet}{#if false}{@render row()}
  <input type="radio" bind:group={g} value="a">{/if}<style>i { color: red }</style>`;
const COMPONENTS = {
  runes: `<script>${START} let { p = 1 } = $props(); const id = $props.id(); let n = $state(1), g = $state(); ${STEPS}</script>${MARKUP}`,
  legacy: `<script>${START} export let p = 1; let n = 1, g; $: same = [g, $$restProps]; ${STEPS}</script>${MARKUP}`,
};
const PRINTED = `1 3 3 1 1 1 1 1 1 1 1\n${Array(5).fill("UntaggedNaN")}\n`;

// With no page, a client's component is stopped once its script has run.
const MAIN = {
  client: `import A from "./A.js"; import { effect_root } from "svelte/internal/client";
    effect_root(() => { try { A(null, {}); } catch (error) { if (error !== "done") throw error; } });`,
  server: 'import A from "./A.js"; import { render } from "svelte/server"; render(A).body;',
};

const cases = Object.keys(COMPONENTS).flatMap((style) =>
  ["client", "server"].flatMap((generate) => [false, true].map((dev) => [style, generate, dev])),
);

test.each(cases)("Svelte with %s, for the %s, dev: %s", (style, generate, dev) => {
  const source = COMPONENTS[style].replace("</script>", generate === "client" ? 'throw "done";$&' : "$&");
  const { js } = load("svelte/compiler").compile(source, {
    filename: "A.svelte",
    generate,
    dev,
    css: dev ? "injected" : "external",
  });
  const code = compileOperators(js.code, "A.svelte").code.replace(
    /import 'svelte\/internal\/init-operations';|\$\.append_styles\(.*/g,
    "",
  );
  const cwd = scratchFolder({ "A.js": code, "main.js": MAIN[generate] }, inject("project"));
  expect(output(process.execPath, ["main.js"], { cwd })).toBe(PRINTED);
});

test("a marker that is not first in a Svelte script is still refused", () => {
  const source =
    '<script>import { checked } from "snan"; let n = $state(1); n++; checked.operators();</script>{n}';
  const { js } = load("svelte/compiler").compile(source, { filename: "A.svelte" });
  expect(() => compileOperators(js.code, "A.svelte")).toThrow("must be the first statement");
});

test.each([true, false])("Vue's <script setup>, with the template inline: %s", (inlineTemplate) => {
  const { compileScript, parse } = load("@vue/compiler-sfc");
  const source = `<script setup>import { checked } from "snan"; import { ref } from "vue"; checked.operators();
    const props = defineProps(["a"]); const n = ref(NaN); n.value++; await 0;</script>
    <template><b>{{ n }}</b></template><style>b { width: v-bind(n) }</style>`;
  const { content } = compileScript(parse(source).descriptor, { id: "a", inlineTemplate });
  const main =
    'import A from "./A.js"; A.setup({}, { expose() {} }).catch((error) => console.log(error.name));';
  const cwd = scratchFolder(
    { "A.js": compileOperators(content, "A.vue").code, "main.js": main },
    inject("project"),
  );
  expect(output(process.execPath, ["main.js"], { cwd })).toBe("UntaggedNaN\n");
});

const SHOWN = {
  "A.vue": [
    "<b>{{ n }}</b>",
    "<b>Total: {{ n }} <i /></b>",
    '<b :title="n" />',
    '<b :style="{ width: n }" />',
    '<b v-bind="{ title: n }" />',
    '<b v-text="n" />',
  ],
  "A.svelte": [
    "<b>{n}</b>",
    "<b>Total: {n}</b>",
    "<b title={n}></b>",
    "<b style:width={n}></b>",
    "<b {...{ title: n }}></b>",
  ],
};
const RENDER = {
  "A.vue":
    'import { createSSRApp } from "vue"; import { renderToString } from "vue/server-renderer"; const render = (n) => renderToString(createSSRApp(A, { n }));',
  "A.svelte":
    'import { render as toHtml } from "svelte/server"; const render = async (n) => toHtml(A, { props: { n } }).body;',
};

test.each(
  Object.keys(SHOWN).flatMap((file) => [
    [file, "serve"],
    [file, "build"],
  ]),
)("a written marker holds for the markup of %s on a server: %s", (file, command) => {
  const script = 'import { checked } from "snan"; checked.uses();';
  const sourceOf = (markup) =>
    file === "A.vue"
      ? `<script setup>${script} defineProps(["n"]);</script><template>${markup}</template>`
      : `<script>${script} let { n } = $props();</script>${markup}`;
  const files = Object.fromEntries(SHOWN[file].map((markup, i) => [i + file, sourceOf(markup)]));
  const cwd = scratchFolder(
    {
      ...files,
      "entry.js": `import { defineException } from "snan"; ${Object.keys(files)
        .map((name, i) => `import A${i} from "./${name}";`)
        .join("")}
        let A; ${RENDER[file]}
        for (A of [${Object.keys(files).map((_, i) => `A${i}`)}]) {
          await render(1);
          console.log(await render(defineException("Own", "own").defer()).catch((error) => error.name));
        }`,
      "main.js": `import { build, createServer } from "vite"; import snan from "snan/vite";
        import vue from "@vitejs/plugin-vue"; import { svelte } from "@sveltejs/vite-plugin-svelte";
        const config = { logLevel: "silent", plugins: [vue(), svelte(), snan({ trace: false })] };
        if (${command === "build"}) { await build({ ...config, build: { ssr: "entry.js" } }); await import("./dist/entry.js"); }
        else { const server = await createServer({ ...config, server: { middlewareMode: true, ws: false } }); await server.ssrLoadModule("/entry.js"); await server.close(); }`,
    },
    inject("project"),
  );
  expect(output(process.execPath, ["main.js"], { cwd }).match(/^(Own|<.*)$/gm)).toEqual(
    SHOWN[file].map(() => "Own"),
  );
});
