// Programs that mean their NaNs, and their look-alikes that do not.
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are programs
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { run } from "../support/process.js";
import { projectFolder, traceRun } from "../support/trace.js";

const FOLDER = join(import.meta.dirname, "meant");
/** A trap cannot know what an assertion will go on to expect. */
const EXPECTED_LATER = "expected.test.cjs";

test.each(readdirSync(FOLDER))("%s shows nothing in full, and runs as it does untraced", (name) => {
  const { status, stderr, origins } = traceRun(
    ["--fail", ...(name === EXPECTED_LATER ? [] : ["--trap"]), name],
    { cwd: FOLDER },
  );
  expect(stderr).not.toMatch(/^(NaN from|Suspect:|TracedNaN)/m);
  expect(origins.length).toBeGreaterThan(0);
  expect(status).toBe(run(process.execPath, [name], { cwd: FOLDER }).status);
});

/** Runs all of the lines as one program, each with an `x` of its own, and gives the verdict on each. */
function verdictsOf(lines, ending = "") {
  const source = lines.map((line) => `try { ((x) => { ${line} })(Number("a")); } catch {}`).join("\n");
  const { origins } = traceRun(["a.cjs"], { cwd: projectFolder({ "a.cjs": `${source}\n${ending}` }) });
  return lines.map((line, i) => [
    line,
    origins.find((one) => one.line === i + 1 && one.operation === "Number").verdict,
  ]);
}

const LINES = {
  harmless: [
    "if (!(x > 0)) return;",
    "return !(x >= 0 && x <= 1);",
    "return x < 0 || x !== x;",
    "return Math.abs(x) > 1 || !isFinite(x);",
    "if (x < 0) return 1; else if (x > 9) return 2; else if (isNaN(x)) return 3;",
    "return x < 1 ? -1 : x > 1 ? 1 : x >= 1 ? 0 : NaN;",
    "if (isNaN(x)) throw new Error(`bad ${x}`);",
    "if (isNaN(x)) throw new Error('bad ' + x.toFixed(1));",
    "const ok = (v) => Number.isFinite(v), bad = (v) => new Error(`${v}`); if (!ok(x)) throw bad(x);",
    "if (!(x > 0)) { const message = JSON.stringify({ x }); throw new RangeError(message); }",
    "if (isNaN(x)) return new TypeError(String(x));",
  ],
  fact: [
    "return x > 0;",
    "return !(x < 0 || x > 1);",
    "const y = 1; return x < y || isNaN(y);",
    "for (let i = 0; i < 2 && !(x <= i); i++);",
    "return x | 0;",
    "x |= 0;",
    'new Function("a", "return a < 1")(x);',
    "return x > 0 ? x : 0;",
    "throw new Error(`never tested ${x}`);",
    "if (isNaN(x)) { console.log(x); throw new Error('printed'); }",
    "const say = (v) => `${v}`; try { if (isNaN(x)) throw new Error(say(x)); } catch {} say(x);",
    "if (!(x > 0)) return [1].slice(x);",
  ],
};

test.each(Object.entries(LINES))("these are each %s", (verdict, lines) => {
  expect(verdictsOf(lines)).toEqual(lines.map((line) => [line, verdict]));
});

test("a literal keeps its tag in a long table, so that it is still known to be meant", () => {
  const table = [...Array(40).keys()].map((i) => (i === 30 ? "NaN" : i + 0.5));
  const cwd = projectFolder({ "a.test.cjs": `console.log([${table}].filter((x) => x * 2 > 9).length);` });
  expect(traceRun(["a.test.cjs"], { cwd }).origins).toMatchObject([
    { operation: "NaN", verdict: "harmless", uses: [{}] },
  ]);
});

test.each([
  ["if (isNaN(x)) throw new Error(`bad ${x}`);", "fact"],
  ["if (isNaN(x)) throw new Error('bad');", "suspect"],
  ["const ok = (v) => !isNaN(v); if (!ok(x)) throw new Error('bad');", "suspect"],
  ["if (isNaN(x)) x = 0; null.crash;", "harmless"],
  ["x = Number.isFinite(x) ? x : 0; null.crash;", "harmless"],
  ["function note(v) { if (isNaN(v)) console.log('none'); } note(x); null.crash;", "harmless"],
])("in a crash, %s is %s", (line, verdict) => {
  const cwd = projectFolder({ "a.cjs": `function main(x) { ${line} }\nmain(Number("a"));` });
  expect(traceRun(["a.cjs"], { cwd })).toMatchObject({ status: 1, origins: [{ verdict }] });
});

const PRELUDE = `const assert = require("node:assert"), hue = (range) => { const h = 0 / range; return h < 0 ? h + 360 : h; };`;

test.each([
  ["harmless", "assert.deepStrictEqual([{ h: hue(0) }], [{ h: NaN }]);"],
  ["harmless", "for (const [range, h] of [[0, NaN]]) assert.strictEqual(hue(range), h); hue(0);"],
  ["harmless", "assert.ok(Number.isNaN(hue(0)));"],
  ["harmless", 'assert.strictEqual(`${hue(0)}deg`, "NaNdeg");'],
  ["fact", "assert.ok({ h: hue(0) });"],
  ["fact", "assert.notStrictEqual(hue(0), 1);"],
  ["fact", "assert.strictEqual(hue(0), hue(0));"],
  ["fact", "assert.notDeepStrictEqual([hue(0), 1], [NaN, 2]);"],
  ["fact", 'assert.ok(`${hue(0)}`, "must not be NaN");'],
  ["fact", "assert.strictEqual(hue(0), NaN); console.log(hue(0));"],
  ["fact", "assert.strictEqual(hue(0), NaN); assert.strictEqual(hue(0), 5);"],
])("the hue is %s after %s", (verdict, line) => {
  const { origins } = traceRun(["a.test.cjs"], {
    cwd: projectFolder({ "a.test.cjs": `${PRELUDE}\n${line}` }),
  });
  expect(origins.find(({ operation }) => operation === "/").verdict).toBe(verdict);
});

test.each([
  ["harmless", { "a.test.cjs": 'console.log("x=" + require("scale")());' }],
  [
    "fact",
    { "a.test.cjs": 'require("./chart.cjs");', "chart.cjs": 'exports.path = "x=" + require("scale")();' },
  ],
  ["fact", { "a.test.cjs": 'require("./due.cjs");', "due.cjs": 'console.log(new Date("2020-13-45"));' }],
])("where tests run, a constant is %s in %j", (verdict, files) => {
  const cwd = projectFolder({ ...files, "node_modules/scale/index.js": "module.exports = () => NaN;" });
  expect(traceRun(["a.test.cjs"], { cwd }).origins).toMatchObject([{ verdict }]);
});

test.each([
  ["harmless", "try { checked.add(price, 1); } catch {}"],
  ["fact", "checked.add(price, 1);"],
  ["fact", 'require("node:test")("adds", () => checked.add(price, 1));'],
  ["fact", "console.log(price > 1); try { checked.add(price, 1); } catch {}"],
])("a deferred exception is %s after %s", (verdict, line) => {
  const head =
    'const { checked, defineException } = require("snan"), price = defineException("Missing", "no price").defer();';
  const { origins } = traceRun(["a.cjs"], { cwd: projectFolder({ "a.cjs": `${head}\n${line}` }) });
  expect(origins).toMatchObject([{ verdict }]);
});
