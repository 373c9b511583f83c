// What `snan run` must do with commands, child processes, signals and descriptors, on each Node.
import { fork, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { run } from "../support/process.js";
import { CLI, projectFolder, snan, traceRun } from "../support/trace.js";

const NAN = "console.log(0 / 0);";

export function commandCases(node) {
  const env = { PATH: dirname(node) + delimiter + process.env.PATH };
  const trace = (args, cwd, more) => traceRun(args, { node, cwd, env: { ...env, ...more } });

  function folderWithPrograms(files) {
    const cwd = projectFolder(files);
    for (const name of Object.keys(files))
      if (files[name].startsWith("#!")) chmodSync(join(cwd, name), 0o755);
    return cwd;
  }

  test.each([
    ["an extensionless script", ["app"]],
    ["a package's program, from further up", ["tool"]],
    ["node with a flag", ["node", "--no-warnings", "app.js"]],
    ["node without require() of ES modules", ["node", "--no-experimental-require-module", "app.js"]],
    ["a shell script that replaces NODE_OPTIONS", ["./job.sh"]],
    ["a run within a run", [CLI, "run", "app.js"]],
  ])("runs %s", (_name, args) => {
    const cwd = folderWithPrograms({
      "in side/app.js": NAN,
      "in side/job.sh": "#!/bin/sh\nNODE_OPTIONS=--no-warnings node app.js",
      "node_modules/.bin/tool": `#!/usr/bin/env node\n${NAN}`,
    });
    expect(trace(args, join(cwd, "in side"))).toMatchObject({
      status: 0,
      stdout: "NaN\n",
      origins: [{ count: 1, escaped: true }],
    });
  });

  test("every way to start Node is traced, and each sees its usual flags and variables", () => {
    const cwd = projectFolder({
      "b.cjs": `const { NODE_OPTIONS, PATH } = process.env;
        const names = Object.keys(process.env).filter((name) => name.includes("SNAN"));
        require("fs").writeSync(1, JSON.stringify([0 / 0, process.execArgv, NODE_OPTIONS, PATH, names]) + "\\n");
        if (process.send) process.disconnect();`,
      "a.mjs": `import { exec, execFile, execFileSync, execSync, fork, spawn, spawnSync } from "node:child_process";
        import cluster from "node:cluster";
        import { once } from "node:events";
        import { promisify } from "node:util";
        import { SHARE_ENV, Worker } from "node:worker_threads";
        const [node, stdio] = [process.execPath, "inherit"];
        spawnSync(node, ["b.cjs"], { stdio, env: {} });
        spawnSync("node b.cjs", { stdio, shell: true });
        execSync("NODE_OPTIONS=--no-deprecation node b.cjs", { stdio });
        execFileSync(node, ["--stack-size=500", "b.cjs"], { stdio, env: { NODE_OPTIONS: "" } });
        console.log((await promisify(exec)("node b.cjs")).stdout);
        console.log((await promisify(execFile)(node, ["b.cjs"], { env: {} })).stdout);
        const child = spawn(node, ["b.cjs"], { stdio });
        await once(child, "exit");
        await once(fork("b.cjs", { execArgv: ["--no-deprecation"] }), "exit");
        cluster.setupPrimary({ exec: "b.cjs" });
        await once(cluster.fork(), "exit");
        for (const options of [{}, { env: {} }, { env: SHARE_ENV, execArgv: [] }])
          await once(new Worker("./b.cjs", options), "exit");
        try { execFileSync(node, ["-e", "process.exit(1)"]); } catch (error) { console.log(error.message, child.spawnargs); }
        if (process.execve) process.execve(node, [node, "b.cjs"], {}); else await import("./b.cjs");`,
    });
    const own = { NODE_OPTIONS: "--no-warnings" };
    const { stdout, origins } = trace(["a.mjs"], cwd, own);
    expect(stdout).toBe(run(node, ["a.mjs"], { cwd, env: { ...env, ...own } }).stdout);
    expect(origins).toMatchObject([{ count: 13 }]);
  });

  test("the children of --import snan/register join its report", () => {
    const cwd = projectFolder({
      "a.cjs": 'const c = require("child_process"); c.execSync("node b.cjs"); c.fork("b.cjs");',
      "b.cjs": NAN,
    });
    const { stderr } = run(node, ["--import", "snan/register", "a.cjs"], { cwd, env });
    expect(stderr.match(/snan:.*/g)).toEqual(["snan: 2 NaNs born at 1 site, 1 with an escape."]);
  });

  test.each([
    ["--jitless", /--jitless turns off/],
    ["--frozen-intrinsics", /--frozen-intrinsics forbids/],
    ["permission", /permission model/],
  ])("a program under %s runs unharmed, and is not cleared", (flag, reason) => {
    const cwd = projectFolder({ "a.cjs": NAN });
    const permission = run(node, ["--help"]).stdout.match(/--(experimental-)?permission/)[0];
    const flags = flag === "permission" ? [permission, `--allow-fs-read=${cwd}`] : [flag];
    const { status, stdout, stderr } = trace(["node", ...flags, "a.cjs"], cwd);
    expect([status, stdout]).toEqual([0, "NaN\n"]);
    expect(stderr).toMatch(new RegExp(`nothing was traced.*a\\.cjs ran untraced: .*${reason.source}`, "s"));
    if (flag === "permission") return;
    expect(run(node, [flag, "--import", "snan/register", "a.cjs"], { cwd })).toMatchObject({
      status: 0,
      stdout: "NaN\n",
      stderr: expect.stringMatching(reason),
    });
  });

  test("says when nothing was traced, when coverage may be off, and when a child lives on", () => {
    const cwd = projectFolder({
      "a.cjs": "",
      "stop.cjs": 'new (require("worker_threads").Worker)("./a.cjs").terminate();',
      "leave.cjs": `const code = "console.log(1); setInterval(() => {}, 1000)";
        const child = require("child_process").spawn(process.execPath, ["-e", code]);
        child.stdout.on("data", () => { console.log(String(child.pid)); process.exit(); });`,
    });
    expect(trace(["sh", "-c", "exit 3"], cwd)).toMatchObject({
      status: 3,
      stderr: expect.stringMatching(/^snan: nothing was traced/),
    });
    expect(trace(["--fail", "sh", "-c", ":"], cwd)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^snan: nothing was traced.*\n.*nothing was checked/),
    });
    expect(trace(["a.cjs"], cwd, { NODE_V8_COVERAGE: "out" }).stderr).not.toContain("coverage");
    expect(trace(["stop.cjs"], cwd, { NODE_V8_COVERAGE: "out" }).stderr).toContain("coverage may be off");
    const { stdout, stderr } = trace(["leave.cjs"], cwd);
    process.kill(Number.parseInt(stdout, 10));
    expect(stderr).toContain("outlived the command");
  });

  test("recursion goes as deep in shells and workers, and without end it is still a RangeError", () => {
    const cwd = projectFolder({
      "a.cjs": `const sum = (n) => (n ? n + sum(n - 1) : 0);
        try { sum(-1); } catch (error) { console.log(error.name); }`,
      "deep.cjs": `const sum = (n) => (n ? n + sum(n - 1) : 0);
        const { isMainThread, Worker } = require("worker_threads");
        console.log(String(sum(isMainThread ? 9000 : 36000)));
        if (isMainThread) new Worker(__filename);`,
    });
    const script = "node deep.cjs; node a.cjs; ulimit -s 2048; node a.cjs";
    expect(trace(["sh", "-c", script], cwd).stdout).toBe("40504500\n648018000\nRangeError\nRangeError\n");
    const limited = run("sh", ["-c", 'ulimit -s 2048; exec "$@"', "sh", node, CLI, "run", "a.cjs"], { cwd });
    expect([limited.status, limited.stdout]).toEqual([0, "RangeError\n"]);
  });

  test.each([
    ["its whole group, as by Ctrl-C", (pid) => -pid],
    ["snan alone", (pid) => pid],
  ])("a SIGINT sent to %s arrives once", async (_name, target) => {
    const cwd = projectFolder({
      "a.cjs": `let count = 0; setInterval(() => {}, 1000);
        process.on("SIGINT", () => count++ || setTimeout(() => process.exit(count), 300)); console.log("ready");`,
    });
    const child = spawn(node, [CLI, "run", "a.cjs"], { cwd, detached: true });
    await once(child.stdout, "data");
    process.kill(target(child.pid), "SIGINT");
    expect(await once(child, "exit")).toEqual([1, null]);
  });

  test("killing snan outright ends the command too", async () => {
    const cwd = projectFolder({
      "a.cjs": 'console.log("ready"); setTimeout(console.log, 20_000, "lived on");',
    });
    const child = spawn(node, [CLI, "run", "a.cjs"], { cwd });
    await once(child.stdout, "readable");
    const printed = child.stdout.toArray();
    child.kill("SIGKILL");
    expect((await printed).join("")).toBe("ready\n");
  });

  test("descriptors above 2 and an IPC channel are passed on", async () => {
    const cwd = projectFolder({
      "a.cjs": `require("fs").writeSync(40, "forty"); process.once("message", ([n]) => process.send([n + 1n]));`,
    });
    const stdio = [...Array(40).fill("ignore"), "pipe"].with(4, "ipc");
    const child = fork(CLI, ["run", "a.cjs"], {
      cwd,
      stdio,
      execPath: node,
      execArgv: [],
      serialization: "advanced",
    });
    child.send([1n]);
    const seen = await Promise.all([child.stdio[40].toArray(), once(child, "message"), once(child, "exit")]);
    expect([seen[0].join(""), seen[1][0], seen[2][0]]).toEqual(["forty", [2n], 0]);
  });

  test("a server shows a NaN while it runs, and --json stays current", async () => {
    const cwd = projectFolder({ "a.cjs": `${NAN} process.stdin.on("data", () => Math.log(-1));` });
    const child = spawn(node, [CLI, "run", "--json", "out.json", "a.cjs"], { cwd });
    onTestFinished(() => child.kill());
    const origins = () => JSON.parse(readFileSync(join(cwd, "out.json"), "utf8")).origins;
    expect(String(await once(child.stderr, "data"))).toContain("NaN from 0 / 0 at a.cjs:1");
    expect(origins()).toHaveLength(1);
    child.stdin.write("more");
    await vi.waitFor(() => expect(origins()).toHaveLength(2), 20_000);
  });

  test("what cannot be run is named", () => {
    const cwd = projectFolder({ "job.sh": "#!/bin/sh" });
    for (const [name, text] of [
      ["no-such-program", "nor such a command in node_modules/.bin or on the PATH"],
      ["./job.sh", "not executable"],
    ])
      expect(snan(["run", name], { node, cwd })).toMatchObject({
        status: 2,
        stderr: expect.stringContaining(text),
      });
  });
}
