// What becomes of a NaN. In each program of fates/, the line marked BORN leads the report, which names any marked USED.
// Outside its code frames, the report has the text after SAYS, and not that after NEVER SAYS.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CLI, expectSaid, projectFolder, traceRun } from "../support/trace.js";

const FOLDER = join(import.meta.dirname, "fates");
const ALSO_SHOWN = {
  "compared.cjs": "order.limt is undefined",
  "deep-stack.cjs": "at layout",
  "deferred.cjs": "NaN from MissingPrice",
  "infinity.cjs": "from Math.log(0)",
};

/** Stops it once the report has begun, which it does while the program still runs. */
async function stopped(node, name) {
  const child = spawn(node, [CLI, "run", name], { cwd: FOLDER });
  const chunks = [];
  child.stderr.on("data", (chunk) => chunks.push(chunk) === 1 && child.kill("SIGTERM"));
  await once(child, "close");
  const text = chunks.join("");
  return { stderr: text.slice(text.lastIndexOf("snan: ")) };
}

export function fateCases(node) {
  const traceProgram = (source, ...options) =>
    traceRun([...options, "a.cjs"], {
      node,
      cwd: projectFolder(typeof source === "string" ? { "a.cjs": source } : source),
    });

  test.each(readdirSync(FOLDER))("%s gives its marked lines", async (name) => {
    const lines = readFileSync(join(FOLDER, name), "utf8").split("\n");
    const [born, used] = ["// BORN", "// USED"].map(
      (mark) => lines.findIndex((line) => line.includes(mark)) + 1,
    );
    const { stderr } =
      name === "hang.cjs" ? await stopped(node, name) : traceRun([name], { node, cwd: FOLDER });
    const entries = stderr.split("\n\n").filter((part) => /^(NaN from|Suspect:)/.test(part));
    expect(entries).toHaveLength(1);
    const pattern = name.replace(/[()]/g, "\\$&");
    expect(entries[0]).toMatch(new RegExp(`^.* at ${pattern}:${born}:\\d+\\n[^]*> +${born} \\|`));
    if (used)
      expect(entries[0]).toMatch(
        new RegExp(`(Used|Escaped): .* at ${pattern}:${used}:\\d+\\n[^]*> +${used} \\|`),
      );
    expect(entries[0]).toContain(ALSO_SHOWN[name] ?? "birth");
    expectSaid(stderr, lines.join("\n"));
  });

  const IN_PACKAGE = {
    "node_modules/dep/index.js": "exports.fits = (box) => box.width * 2 < 9;",
    "a.cjs": 'require("dep").fits({}); process.exitCode = Number(process.env.CODE ?? 0);',
  };

  test("a use within a package is folded, and passes --fail and --trap, unless the program then fails", () => {
    expect(traceProgram(IN_PACKAGE, "--fail", "--trap")).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(
        /escape:\n {2}undefined \* 2 at .*comparison at node_modules\/dep.*called from a\.cjs:1\)\n$/,
      ),
    });
    const failed = traceRun(["a.cjs"], {
      node,
      cwd: projectFolder(IN_PACKAGE),
      env: { ...process.env, CODE: "3" },
    });
    expect(failed.stderr).toMatch(/Suspect: undefined \* 2.*\n.*a guess: .* exit code 3/);
    expect(failed.origins).toMatchObject([
      { suspected: true, source: "box.width * 2", uses: [{ line: 1, column: 39 }] },
    ]);
  });

  test("--trap throws at the use, and --fail lets the run finish", () => {
    const source = 'const x = Number("a"), y = Number("b") || 1;\nconsole.log("before");\nconsole.log(x > y)';
    expect(traceProgram(source, "--trap")).toMatchObject({
      status: 1,
      stdout: "before\n",
      stderr: expect.stringMatching(/TracedNaN: Number\("a"\) at .*a\.cjs:1:11\n +at .*a\.cjs:3:/),
    });
    expect(traceProgram(source, "--fail")).toMatchObject({ status: 1, stdout: "before\nfalse\n" });
    expect(traceProgram(`${source}; process.exitCode = 4`, "--fail").status).toBe(4);
  });

  test("sites on one line, and later operations on one lost NaN, are one entry", () => {
    const source = `const o = {}; console.log(o.x * 2, o.y * 2);
      const [lost] = [[Math.log(-1)] && new Float64Array(BigUint64Array.of(0x7ff8n << 48n).buffer)[0]];
      console.log(lost + 1);
      console.log(lost * 2);`;
    const { stderr } = traceProgram(source);
    expect(stderr.match(/^(NaN from|Suspect:).*/gm)).toEqual([
      "NaN from undefined * 2 at a.cjs:1:31",
      "NaN from NaN + 1 at a.cjs:3:24",
    ]);
    expect(stderr).toMatch(/Suspect, a guess: a\.cjs:2:24\.\n {2}Also NaN \* 2 at a\.cjs:4/);
  });

  test("a stack reaches the user's code through any depth of a package", () => {
    const { stderr } = traceProgram({
      "node_modules/dep/index.js": "const a = (n) => (n ? b(n) : n / n), b = (n) => a(n - 1); exports.a = a;",
      "a.cjs": 'const { a } = require("dep");\nfor (let i = 0; i < 3; i++) a(300);\nconsole.log(a(300));',
    });
    expect(stderr).toMatch(/… \d+ frames in dep\n.*\n {2}at .*a\.cjs:\d/);
  });
}
