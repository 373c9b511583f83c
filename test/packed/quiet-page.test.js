// What a page asks for and prints: nothing while it is healthy, and never by a request that blocks it.
import { setTimeout as sleep } from "node:timers/promises";
import { expect, inject, test, vi } from "vitest";
import { SETTLED_MILLISECONDS, withProject } from "./dev-server.js";

const soon = (check) => vi.waitFor(check, 20_000);

test("a page is silent until it has a finding, and then owns up to what ran untraced", () =>
  withProject(
    {
      "vite.config.js":
        'import snan from "snan/vite"; export default { plugins: [snan({ exclude: ["old.js"] })] };',
      "old.js": "window.old = true;",
      "node_modules/sizes/package.json": '{ "name": "sizes", "type": "module" }',
      "node_modules/sizes/index.js": "export const isWide = (text) => parseFloat(text) > 100;",
      "main.js": `import "./old.js";
import { isWide } from "sizes";
window.size = isWide("auto") || Number("auto") || 4;
window.show = () => document.querySelector("p").append(Number("typo"));
window.done = true;`,
    },
    async ({ page, messages, reads, printed }) => {
      await sleep(SETTLED_MILLISECONDS);
      expect({ messages, reads }).toEqual({ messages: [], reads: [] });
      expect(printed.text).not.toContain("NaN");
      await page.evaluate("show()");
      await soon(() => expect(messages).toHaveLength(1));
      expect(messages[0]).toMatch(
        /NaN from Number\("typo"\) at main\.js:4:.*`<p>` at main\.js:4:.*parseFloat.*old\.js ran untraced/s,
      );
      expect(reads).toContain("fetch /main.js");
      expect(reads.filter((read) => /^xhr|sizes/.test(read))).toEqual([]);
    },
  ));

test("a finding that is accepted, or only quoted in a caught error, never shows", () =>
  withProject(
    {
      "main.js": `const width = Number("wide");
// snan-ignore
document.querySelector("p").setAttribute("width", width);
const words = (value) => JSON.stringify({ value });
function check(value) {
  if (Number.isNaN(value)) throw new Error("not a size: " + words(value));
}
try { check(Number("refused")); } catch {}
window.done = true;`,
    },
    async ({ page, messages, reads, printed }) => {
      await soon(() => expect(reads).toContain("fetch /main.js"));
      await sleep(SETTLED_MILLISECONDS);
      expect(messages).toEqual([]);
      expect(printed.text).not.toContain("NaN");
      expect(await page.evaluate("document.documentElement.children.length")).toBe(2);
    },
  ));

test("an infinity is reported as text, as an attribute and as a style", () =>
  withProject(
    {
      "main.js": `const p = document.querySelector("p");
const zero = p.children.length;
const text = 1 / zero;
p.textContent = text;
const attribute = 2 / zero;
p.setAttribute("width", attribute);
const style = 3 / zero;
p.style.opacity = style;
window.done = true;`,
    },
    async ({ messages, printed }) => {
      for (const report of [() => messages.join(), () => printed.text]) {
        await soon(() => expect(report()).toContain("3 infinities were used"));
        expect(report()).toMatch(/1 \/ 0 at main\.js:3:.*set as the text of `<p>` at main\.js:4:/s);
        expect(report()).toMatch(/2 \/ 0 at main\.js:5:.*set as the `width` of `<p>` at main\.js:6:/s);
        expect(report()).toMatch(
          /3 \/ 0 at main\.js:7:.*set as the `opacity` style of `<p>` at main\.js:8:/s,
        );
      }
    },
  ));

test("a long report names no flag of the command line, and a second start changes nothing", () => {
  const findings = Array.from({ length: 25 }, (_, i) => `Number("n${i}").toFixed();`);
  const main = `import { startInPage } from "/@fs${inject("installed")}/node_modules/snan/dist/esm/hosts/page/start.js?again";
startInPage({ root: "", throwAtBirth: true, gaps: [{ subject: "late.js", reason: "it came late" }] });
${findings.join("\n")}
window.done = true;`;
  return withProject({ "main.js": main }, async ({ messages, printed }) => {
    await soon(() => expect(printed.text).toContain("and 5 more findings"));
    expect(messages).toEqual([expect.stringMatching(/and 5 more findings.*late\.js ran untraced/s)]);
    expect(messages[0] + printed.text).not.toMatch(/--html|--json/);
  });
});
