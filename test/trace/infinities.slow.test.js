import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { judgeInfinities } from "../../src/trace/verdicts/infinities.js";
import { root } from "../support/bundle.js";
import { scratchFolder } from "../support/process.js";
import { CLI, expectSaid, snan } from "../support/trace.js";

const CASES = join(root, "test/trace/infinities");

function traced(files, ...flags) {
  const cwd = scratchFolder(files);
  const result = snan(["run", "--json", "out.json", ...flags, "node", "main.cjs"], { cwd });
  return { ...result, ...JSON.parse(readFileSync(join(cwd, "out.json"), "utf8")) };
}

function expectMarkedLines(source, [first]) {
  const lineOf = (mark) => source.split("\n").findIndex((line) => line.includes(`// ${mark}`)) + 1;
  expect(first.line).toBe(lineOf("BORN") || null);
  expect(first.uses.map(({ line }) => line)).toContain(lineOf("USED"));
  expect(first.verdict).toBe("suspect");
}

test.each(readdirSync(CASES).filter((name) => name !== "hang.cjs"))("%s", (name) => {
  const source = readFileSync(join(CASES, name), "utf8");
  const { infinities, stderr } = traced({ "main.cjs": source });
  expectMarkedLines(source, infinities);
  expectSaid(stderr, source);
});

test("a loop that an infinity keeps going is reported when the run is stopped", async () => {
  const source = `require("node:fs").writeSync(1, "started"); ${readFileSync(join(CASES, "hang.cjs"), "utf8")}`;
  const cwd = scratchFolder({ "main.cjs": source });
  const child = spawn(process.execPath, [CLI, "run", "--json", "out.json", "node", "main.cjs"], { cwd });
  const ended = once(child, "exit");
  await once(child.stdout, "data");
  await new Promise((resolve) => setTimeout(resolve, 1500));
  child.kill("SIGTERM");
  await ended;
  expectMarkedLines(source, JSON.parse(readFileSync(join(cwd, "out.json"), "utf8")).infinities);
}, 30_000);

test("each kind of use is seen, and none fails the run or traps", () => {
  const uses = [
    ['"ETA: " + x + "s"', "turned into text"],
    ["x.toFixed(1)", "turned into text"],
    ["[x].join()", "turned into text"],
    ["String(x)", "turned into text"],
    ["new Intl.NumberFormat().format(x)", "formatted by Intl"],
    ["console.log({ x })", "printed"],
    ["JSON.stringify({ a: { b: { c: { d: [x] } } } })", "turned into JSON"],
    ["new Array(x)", "became a length"],
    ['"".padEnd(x)', "became a count"],
  ];
  const lines = uses.map(([use]) => `{ const x = 1 / zero; try { ${use}; } catch {} }`);
  const { infinities, status } = traced(
    { "main.cjs": `let zero = 0;\n${lines.join("\n")}` },
    "--fail",
    "--trap",
  );
  expect(
    infinities.map(({ line, uses: [{ how }], others }) => [line, how, others]).sort((a, b) => a[0] - b[0]),
  ).toEqual(uses.map(([, how], i) => [i + 2, how, i]));
  expect(status).toBe(0);
});

test("one made in the very expression is a fact, which a comment accepts", () => {
  const line = 'console.log(Math.round(100 / zero) + "%");';
  const { infinities, stderr, status } = traced(
    { "main.cjs": `let zero = 0;\n${line}\n${line} // snan-ignore` },
    "--fail",
  );
  expect(infinities.map(({ verdict }) => verdict)).toEqual(["fact", "accepted"]);
  expect(stderr).toContain("Infinity from 100 / 0 at main.cjs:2");
  expect(status).toBe(0);
});

test("those that are compared, stored or used as a position are never shown", () => {
  const source = `let best = Infinity, worst = -Infinity, limit = Number.POSITIVE_INFINITY;
    for (let i = 0; i < limit; i++) { best = Math.min(best, i); worst = Math.max(worst, i); if (i > 9) break; }
    console.dir([best, worst].slice(0, limit), { depth: Infinity });`;
  const { infinities, stdout } = traced({ "main.cjs": source });
  expect([infinities, stdout]).toEqual([[], "[ 0, 10 ]\n"]);
});

test("a folded NaN leads back to its infinity", () => {
  const { stderr } = traced({ "main.cjs": "let low = Infinity;\nconst span = low - low;" });
  expect(stderr).toContain("the Infinity may have come (a guess) from the literal Infinity at main.cjs:1");
});

test("in a test run, one is shown in full only if the run failed", () => {
  const spot = { file: "/a.js", line: 1, column: 1 };
  const record = {
    ...{ type: "infinity", value: "Infinity", others: 0, isCertain: false },
    use: { ...spot, kind: "printed", time: 1, isUnderTest: true },
    sources: [{ place: { ...spot, operation: "/" }, operands: ["1", "0"], culprits: [], count: 1, kind: "" }],
  };
  expect(judgeInfinities([record])[0].verdict).toBe("harmless");
  expect(judgeInfinities([record, { type: "failure", how: "ended with exit code 1" }])[0].verdict).toBe(
    "suspect",
  );
});

test("a sign hands on a number's infinity, and is the source of one that it reads from text", () => {
  const { infinities } = traced({
    "main.cjs": `const [zero, text] = [0, "Infinity"];
      const made = 1 / zero;
      const handedOn = -made;
      console.log(-handedOn);
      const read = -text;
      console.log(read);`,
  });
  expect(infinities.map(({ line, uses }) => [line, uses[0].line]).sort()).toEqual([
    [2, 4],
    [5, 6],
  ]);
});

test("a guess is never listed under a fact, and prefers a source whose value went on", () => {
  const shown = (source) =>
    traced({ "main.cjs": `let zero = 0;\n${source}\n"done " + 1 / zero;\nconsole.log(wait);` })
      .infinities.map(({ line, verdict, uses }) => [line, verdict, uses.map((use) => use.line)])
      .sort();
  expect(shown("const wait = ((left) => { return left / zero })(50);")).toEqual([
    [2, "suspect", [4]],
    [3, "fact", [3]],
  ]);
  expect(shown('const wait = JSON.parse("1e999");')).toEqual([
    [3, "fact", [3]],
    [3, "suspect", [4]],
  ]);
});
