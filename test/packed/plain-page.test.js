// Pages of plain HTML: tracing must not break them, and must place or own up to each of their scripts.
import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { SETTLED_MILLISECONDS, withProject } from "./dev-server.js";

const soon = (check) => vi.waitFor(check, 20_000);
const pageOf = (...lines) => ({
  "index.html": [
    '<!doctype html><link rel="icon" href="data:,"><p></p>',
    ...lines,
    "<script>done = true</script>",
  ].join("\n"),
});
const SHOW = 'document.querySelector("p").append(Number("typo"));';

test.each(['<script type="module">', "<script defer>"])(
  "a finding in an inline %s asks for no bad address",
  (tag) =>
    withProject(pageOf(tag, SHOW, "</script>"), async ({ messages, reads }) => {
      await soon(() =>
        expect(messages).toEqual([expect.stringContaining('Number("typo") at index.html:3:36')]),
      );
      expect(reads.join()).not.toContain("/@fs/http");
    }),
);

test("a frame in an inline script that needed no edit is placed in the page", () =>
  withProject(
    pageOf(`<script>function show() { ${SHOW} }</script>`, "<script> show()</script>"),
    async ({ messages }) => {
      await soon(() => expect(messages.join()).toContain("at index.html:3:10"));
      expect(messages.join()).not.toContain("no source map");
    },
  ));

test("scripts with a hash or in another encoding still run, and a vendored library stays quiet", () => {
  const hashed = "window.half = 1 / 2;";
  const hash = createHash("sha256").update(hashed).digest("base64");
  const files = {
    ...pageOf(
      `<script src="/hashed.js" integrity="sha256-${hash}"></script>`,
      '<script src="/latin.js" charset="windows-1252"></script>',
      '<script src="/vendor/timer.min.js"></script>',
    ),
    "public/hashed.js": hashed,
    "public/latin.js": Buffer.from('window.word = "caf\xe9" + 2 * 2;', "latin1"),
    "public/vendor/timer.min.js": "window.isDue = window.time - 1 > 0;",
  };
  return withProject(files, async ({ page, messages }) => {
    await sleep(SETTLED_MILLISECONDS);
    expect([await page.evaluate("[half, word, isDue]"), messages]).toEqual([[0.5, "caf\xe94", false], []]);
  });
});

test("a handler that computes in an attribute is owned up to", () =>
  withProject(
    pageOf('<b onclick="show()"></b><i oninput="total = value * 2"></i>', `<script>${SHOW}</script>`),
    async ({ messages, printed }) => {
      await soon(() => expect(messages.join()).toMatch(/an oninput handler ran untraced/));
      expect(messages.join()).not.toContain("onclick handler");
      expect(printed.text).toMatch(/an event handler of \S+index\.html runs untraced/);
    },
  ));

test("a worker reports the NaN that it posts", () =>
  withProject(
    {
      ...pageOf(
        '<script type="module">new Worker(new URL("./mean.js", import.meta.url), { type: "module" })</script>',
      ),
      "mean.js": "const list = [];\npostMessage({ mean: 0 / list.length });",
    },
    ({ messages }) =>
      soon(() =>
        expect(messages.join()).toMatch(/0 \/ 0 at mean\.js:2:23.*passed out of a worker at mean\.js:2:1/s),
      ),
  ));

const POLICY = "script-src 'self' 'unsafe-inline'";

test("a policy in the page does not stop the tracer", () =>
  withProject(
    {
      "index.html": `<!doctype html><meta http-equiv="Content-Security-Policy" content="${POLICY}">
        <p></p><script>${SHOW} done = true</script>`,
    },
    ({ messages }) => soon(() => expect(messages.join()).toContain('NaN from Number("typo")')),
  ));

test("under a header that forbids WebAssembly, the page runs untraced and says so", () =>
  withProject(
    {
      ...pageOf(`<script>${SHOW}</script>`),
      "vite.config.js": `import snan from "snan/vite";
        export default { plugins: [snan()], server: { headers: { "Content-Security-Policy": "${POLICY}" } } };`,
    },
    async ({ page, messages }) => {
      expect(await page.evaluate('document.querySelector("p").textContent')).toBe("NaN");
      expect(messages.join()).toMatch(/this page runs untraced.*wasm-unsafe-eval/);
    },
  ));
