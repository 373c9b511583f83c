import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { ignoredLines } from "../../../src/rewrite/ignore-comments.js";
import { projectFolder, snan, traceRun } from "../../support/trace.js";

const SUBSTITUTION = "$".concat("{");

test.each([
  ["a / b; // snan-ignore: why\nc", [1]],
  ["//snan-ignore\na\nb", [2]],
  ["// snan-ignore: a long\n// reason\n/* and\nmore */\na\nb", [5]],
  ["// snan-ignore\n\na", []],
  ["/* snan-ignore */ a\nb", [1]],
  ["/**\n * Why.\n * snan-ignore\n */\na", [5]],
  ["a /* snan-ignore:\n why */\nb", [1]],
  ["<p>\n  {/* snan-ignore */}\n  {a / b}\n</p>", [3]],
  ["<p>Don't see http://a.b {a / b}</p> {/* snan-ignore: it's meant */}", [1]],
  ["f(\"// snan-ignore\", '/* snan-ignore */')", []],
  ['f("\\" // snan-ignore")', []],
  ["`\n// snan-ignore\n`; a", []],
  [`\`${SUBSTITUTION}\n{ a }.a // snan-ignore\n} // snan-ignore\``, [2]],
  ["/[`'\"]/.test(a) // snan-ignore: \"'`", [1]],
  ["a = /[/* snan-ignore */]/", []],
  ["a // snan-ignored\nb // snan-ignore-all\nc // no snan-ignore here", []],
  ["fn f<'a>(x: f64) -> f64 { x / x } // snan-ignore", [1]],
])("the lines accepted in %j", (source, lines) => {
  expect([...ignoredLines(source.split("\n"))]).toEqual(lines);
});

const PROGRAM = [
  "const zero: number = Number(process.argv.length > 99);",
  "// snan-ignore: at the birth",
  "const first = zero / zero;",
  "console.log(first);",
  "const second = zero * Infinity;",
  "console.log(second); // snan-ignore: at the use",
  'console.log(zero % zero, "// snan-ignore");',
].join("\r\n");

function compiled(source) {
  const options = { loader: "ts", sourcemap: "inline", sourcefile: "gone.ts", minifyWhitespace: true };
  return projectFolder({ "a.mjs": transformSync(source, options).code });
}

const verdicts = (origins) => Object.fromEntries(origins.map(({ line, verdict }) => [line, verdict]));

test("comments are read from a map's own sources, for --json, --fail and origins()", () => {
  const cwd = compiled(
    `${PROGRAM}\nconsole.log(JSON.stringify((await import("snan/trace")).origins().origins));`,
  );
  const { status, origins, stdout } = traceRun(["--fail", "a.mjs"], { cwd });
  const expected = { 3: "accepted", 5: "accepted", 7: "fact" };
  expect([status, verdicts(origins)]).toEqual([1, expected]);
  expect(verdicts(JSON.parse(stdout.trim().split("\n").at(-1)))).toEqual(expected);
});

test("--trap passes what a comment accepts, and throws at the rest", () => {
  expect(snan(["run", "--trap", "a.mjs"], { cwd: compiled(PROGRAM) })).toMatchObject({
    status: 1,
    stdout: "NaN\nNaN\n",
  });
});
