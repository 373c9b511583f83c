// Runs on machines that are short of something, and what a run leaves behind.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { run } from "../../support/process.js";
import { CLI, projectFolder, snan } from "../../support/trace.js";

const PRINTS_NAN = 'console.log(Number("12px"));\n';
const PATIENCE = { timeout: 15_000 };

function project(files, temp = "temp") {
  const cwd = projectFolder(files);
  mkdirSync(join(cwd, "temp"));
  return { cwd, env: { ...process.env, TMPDIR: temp } };
}

const leftIn = ({ cwd }) => readdirSync(join(cwd, "temp"));
const limited = (limit, args, options) =>
  run("/bin/sh", ["-c", `ulimit ${limit}; exec "$@"`, "sh", process.execPath, ...args], options);

describe("findings are kept", () => {
  test.each([
    ["a relative TMPDIR and a change of folder", 'process.chdir("temp");', "temp"],
    ["a TMPDIR that is a file", "", "app.cjs"],
    [
      "no descriptor left",
      'console.log(); try { for (;;) require("fs").openSync(__filename); } catch {}',
      "temp",
    ],
  ])("with %s", (_name, before, temp) => {
    const options = project({ "app.cjs": `${before}\n${PRINTS_NAN}` }, temp);
    const { status, stderr } = limited("-n 200", [CLI, "run", "--fail", "app.cjs"], options);
    expect(stderr).toContain('NaN from Number("12px") at app.cjs:2:13');
    expect(stderr).not.toContain("lost");
    expect([status, leftIn(options)]).toEqual([1, []]);
  });
});

describe("lost findings", () => {
  const onJournal = (action) => `const fs = require("fs");
    const folder = "temp/" + fs.readdirSync("temp")[0] + "/";
    const journal = folder + fs.readdirSync(folder).find((name) => name.startsWith(process.pid + "-"));
    ${PRINTS_NAN}${action};`;

  test.each([
    ["an emptied temporary folder", "fs.rmSync(folder, { recursive: true })", "was removed"],
    ["a removed journal", "fs.rmSync(journal)", "was removed"],
    ["an emptied journal", "fs.truncateSync(journal)", "was damaged"],
    ["an unreadable journal", "fs.rmSync(journal); fs.mkdirSync(journal)", "could not be read (EISDIR)"],
  ])("fail the run after %s", (_name, action, cause) => {
    const { status, stderr } = snan(["run", "--fail", "app.cjs"], project({ "app.cjs": onJournal(action) }));
    expect(stderr).toBe(
      "snan: this report is incomplete, so there may have been NaNs.\n" +
        `snan: Findings may have been lost: a file of snan's in the temporary folder ${cause}.\n`,
    );
    expect(status).toBe(1);
  });

  test("fail the run when the journal cannot grow", () => {
    const options = project({ "app.cjs": 'Number("a");\n'.repeat(20) + PRINTS_NAN });
    const { status, stdout, stderr } = limited(
      "-f 1",
      [CLI, "run", "--fail", "--no-cache", "app.cjs"],
      options,
    );
    expect(stderr).toContain("a process could not write to the temporary folder (EFBIG)");
    expect([status, stdout]).toEqual([1, "NaN\n"]);
  });

  test("leave the baseline as it was", () => {
    const baseline = JSON.stringify({ version: 1, accepted: [{ file: "a.js", expression: "x", use: "y" }] });
    const options = project({ "app.cjs": onJournal("fs.rmSync(journal)"), "snan-baseline.json": baseline });
    expect(snan(["run", "--update-baseline", "app.cjs"], options).status).toBe(1);
    expect(readFileSync(join(options.cwd, "snan-baseline.json"), "utf8")).toBe(baseline);
  });
});

describe("what is left on disk", () => {
  test.each(["SIGTERM", "SIGKILL"])("snan/register dies of %s, and its journal goes", async (signal) => {
    const options = project({ "app.cjs": `${PRINTS_NAN}setTimeout(() => {}, 30000);` });
    const child = spawn(process.execPath, ["--import", "snan/register", "app.cjs"], options);
    await once(child.stdout, "data");
    const before = leftIn(options);
    child.kill(signal);
    expect(await once(child, "exit")).toEqual([null, signal]);
    expect(before).toHaveLength(1);
    await vi.waitFor(() => expect(leftIn(options)).toEqual([]), PATIENCE);
  });

  test("a detached child writes no journal after the run", async () => {
    const options = project({
      "app.cjs": `require("child_process").fork("late.cjs", { detached: true, stdio: "ignore" }); process.exit();`,
      "late.cjs": `const fs = require("fs");
        const timer = setInterval(() => {
          if (fs.readdirSync("temp").length > 0) return;
          clearInterval(timer);
          ${PRINTS_NAN}fs.writeFileSync("done", "");
        }, 20);`,
    });
    snan(["run", "app.cjs"], options);
    await vi.waitFor(() => expect(existsSync(join(options.cwd, "done"))).toBe(true), PATIENCE);
    expect(leftIn(options)).toEqual([]);
  });

  test.runIf(process.platform === "linux")("the command is given no descriptor of snan's", () => {
    const options = project({});
    expect(snan(["run", "ls", "/proc/self/fd"], options).stdout).toBe(run("ls", ["/proc/self/fd"]).stdout);
  });

  test("only snan's own part of the cache is private", () => {
    const options = project({ "app.cjs": PRINTS_NAN, "node_modules/.keep": "" });
    snan(["run", "app.cjs"], options);
    const modeOf = (path) => statSync(join(options.cwd, "node_modules", path)).mode & 0o777;
    expect([modeOf(".cache"), modeOf(".cache/snan")]).toEqual([modeOf("."), 0o700]);
  });
});

test.each(["cjs", "mjs"])("control codes in the name of a .%s file stay text", (extension) => {
  const name = `a\nb\u009b\u202e.${extension}`;
  const shown = `a\\u000ab\\u009b\\u202e.${extension}`;
  const options = project({ [name]: 'const parse = () => Number("\u202e");\nconsole.log(parse());' });
  const { stderr } = snan(["run", "--json", "j", "--sarif", "s", "--update-baseline", name], options);
  expect(stderr).toContain(`\n  at parse (${shown}:1)\n`);
  expect(stderr).toContain(`${shown}:2`);
  const texts = ["j", "s", "snan-baseline.json"].map((file) => readFileSync(join(options.cwd, file), "utf8"));
  expect(texts.join()).not.toMatch(/[\u009b\u202e]/);
  expect(JSON.parse(texts[0]).origins[0].file).toBe(join(options.cwd, name));
  expect(JSON.parse(texts[2]).accepted[0].file).toBe(name);
});

describe.runIf(process.platform === "linux")("under ulimit -v", () => {
  const LIMIT = "-v 8000000";
  const hasMemory = () => limited(LIMIT, ["-e", "new WebAssembly.Memory({ initial: 1 })"]).status === 0;

  test.each([[["app.cjs"]], [["sh", "-c", "node app.cjs"]]])("snan run %j traces", (command) => {
    const options = project({ "app.cjs": `${PRINTS_NAN}console.log(process.execArgv);` });
    const { status, stdout, stderr } = limited(LIMIT, [CLI, "run", ...command], options);
    expect(stderr).toContain('NaN from Number("12px") at app.cjs:1:13');
    expect([status, stdout]).toEqual([0, "NaN\n[]\n"]);
  });

  test("snan scan gives its usual result", () => {
    const options = project({ "a.f64": Buffer.from(new Float64Array([1, Number.NaN]).buffer) });
    const args = ["scan", "--json", "--type", "f64", "a.f64"];
    const { status, stdout } = limited(LIMIT, [CLI, ...args], options);
    expect([status, JSON.parse(stdout).count]).toEqual([snan(args, options).status, 1]);
  });

  test("snan/register runs untraced, and the library throws, each naming the cure", ({ skip }) => {
    if (hasMemory()) skip();
    const options = project({
      "app.cjs": PRINTS_NAN,
      "lib.mjs": 'import { inspect } from "snan"; inspect(NaN);',
    });
    const { status, stdout, stderr } = limited(LIMIT, ["--import", "snan/register", "app.cjs"], options);
    expect([status, stdout]).toEqual([0, "NaN\n"]);
    expect(stderr).toMatch(/app\.cjs runs untraced: .*--disable-wasm-trap-handler/);
    expect(limited(LIMIT, ["lib.mjs"], options).stderr).toMatch(/RangeError: snan .*ulimit -v/);
  });
});
