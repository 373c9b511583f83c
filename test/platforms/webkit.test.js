// Safari's engine, as WebKitGTK. It is not Safari.
import { join } from "node:path";
import { expect, inject, test, vi } from "vitest";
import { SERVER_ENVIRONMENT, startVite } from "../packed/dev-server.js";
import { root } from "../support/bundle.js";
import { output, scratchFolder } from "../support/process.js";
import { openInWebKit } from "./webkit.js";

const VITE = join(root, "node_modules/.bin/vite");
const project = (main) =>
  scratchFolder(
    {
      "package.json": '{ "type": "module" }',
      "vite.config.js":
        'import snan from "snan/vite"; export default { plugins: [snan({ badge: true })], build: { minify: false } };',
      "index.html":
        '<!doctype html><p></p><svg><circle /></svg><canvas></canvas><script type="module" src="/main.js"></script>',
      "main.js": main,
    },
    inject("bare"),
  );

// WebKit drops the frame of a function that ends in a tail call, and the bundler makes one of a variable that is only returned.
const LIBRARY = `import { checked, deferring, defineException, inspect, inspectAt } from "snan";
import { parse, stringify } from "snan/json";
const MissingPrice = defineException("MissingPrice", ({ sku }) => "no price for " + sku);
const topOf = (frames) => frames.split("@")[0];
function caught(run) {
  try { run(); } catch (error) { return [error.name, topOf(error.stack.split("\\n")[1])]; }
}
function price(sku) { return (window.last = MissingPrice.deferObject({ sku })); }
function lastCall(sku) { return MissingPrice.deferObject({ sku }); }
function callsLast() { return (window.last = lastCall("t")); }
function total(sku) { deferring.operators({ carrier: "object" }); return price(sku) * 3 + 5; }
function fill(array, sku) { MissingPrice.deferAt(array, 1, { sku }); return array; }
function negative() { return (window.last = deferring.sqrt(-1)); }
let wrong = 0;
for (let i = 0; i < 20000; i++) if (inspect(total(i))?.details?.sku !== i) wrong++;
const copy = parse(stringify({ object: price("j"), array: fill(new Float32Array(3), "f") }));
window.result = {
  number: caught(function format() { checked.uses(); (MissingPrice.defer({ sku: "n" }) * 3 + 5).toFixed(2); }),
  object: caught(function compare() { checked.uses(); window.isOver = total("o") > 1; }),
  operators: caught(function divide() { checked.operators(); const zero = 0; window.ratio = zero / zero; }),
  helper: caught(function multiply() { checked.mul(NaN, 2); }),
  wrong,
  origins: [inspect(total("o")), inspectAt(fill(new Float64Array(9), "e"), 1), inspect(callsLast())].map(({ origin }) => topOf(origin)),
  suspect: topOf(inspect(negative()).suspects[0].origin),
  json: [inspect(copy.object).message, inspectAt(copy.array, 1).message],
};`;

test("the library raises, and its stacks start in the user's code", async () => {
  const cwd = project(LIBRARY);
  output(VITE, ["build"], { cwd, env: SERVER_ENVIRONMENT });
  const evaluate = await openInWebKit((await startVite(cwd, [VITE, "preview"])).url);
  expect(await vi.waitUntil(() => evaluate("window.result"), 60_000)).toEqual({
    number: ["UntaggedNaN", "format"],
    object: ["MissingPrice", "compare"],
    operators: ["InvalidOperation", "divide"],
    helper: ["UntaggedNaN", "multiply"],
    wrong: 0,
    origins: ["price", "fill", "callsLast"],
    suspect: "negative",
    json: ["no price for j", "no price for f"],
  });
});

const PAGE = `const order = { total: 900, limit: 500 };
function ceilingOf(o) { return o.limt * 1.1; }
console.log(order.total > ceilingOf(order) ? "blocked" : "approved");
const mean = (all) => all.reduce((a, b) => a + b, 0) / all.length;
document.querySelector("p").textContent = "Total: " + mean([]).toFixed(2);
function radius(area) { return Math.sqrt(area); }
document.querySelector("circle").setAttribute("r", radius(-1));
document.querySelector("canvas").getContext("2d").fillRect(parseFloat("px"), 0, 5, 5);`;

test("a traced page places births and uses in the user's file, and shows the badge", async () => {
  const { url, printed } = await startVite(project(PAGE));
  const evaluate = await openInWebKit(url);
  await vi.waitUntil(() => evaluate('document.querySelector("snan-badge") !== null'), 60_000);
  await vi.waitFor(() => expect(printed.text).toContain("main.js:8:"), 20_000);
  const { text } = printed;
  expect(text).toContain("Suspect: undefined * 1.1 at main.js:2:39");
  expect(text).toMatch(/turned into text at main\.js:5:/);
  expect(text).not.toMatch(/@snan|snan\/dist/);
});
