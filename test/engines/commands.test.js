import { delimiter, dirname } from "node:path";
import { describe, expect, test } from "vitest";
import { run } from "../support/process.js";
import { installTools, NODE_22 } from "../support/tools.js";
import { CLI, projectFolder, traceRun } from "../support/trace.js";
import { unchangedCases } from "../trace/unchanged-cases.js";
import { engineBinary, installEngines } from "./binaries.js";
import { commandCases } from "./command-cases.js";

installEngines();
installTools();

describe("Node 20", () => commandCases(process.execPath));

describe.each([
  ["Node 22", NODE_22],
  ["the newest Node", engineBinary("node")],
])("%s", (_name, node) => {
  commandCases(node);
  unchangedCases(node);
});

describe.each([
  ["Bun", "bun", []],
  ["Deno", "deno", ["-A"]],
])("%s", (name, program, allow) => {
  const binary = engineBinary(program);
  const env = { ...process.env, NO_COLOR: "1", PATH: process.env.PATH + delimiter + dirname(binary) };
  const folder = () =>
    projectFolder({
      "a.js": "console.log(0 / 0);",
      "package.json": JSON.stringify({ scripts: { start: `${program} run a.js` } }),
      "parent.cjs": `require("child_process").spawnSync("${program}", ["run", "a.js"], { stdio: "inherit" });`,
    });

  test.each([[[program, "run", ...allow, "a.js"]], [["npm", "start", "--silent"]], [["parent.cjs"]]])(
    "runs unharmed in %j, and is not cleared",
    (args) => {
      expect(traceRun(args, { cwd: folder(), env })).toMatchObject({
        status: 0,
        stdout: "NaN\n",
        stderr: expect.stringContaining(`Code under ${name} ran untraced`),
      });
    },
  );

  test("is told by the command line and by snan/register that it cannot be traced", () => {
    const options = { cwd: folder(), env };
    expect(run(binary, ["run", ...allow, CLI, "run", "a.js"], options)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`cannot trace under ${name}`),
    });
    const register = `${dirname(CLI)}/../hosts/node/register.js`;
    expect(run(binary, ["run", ...allow, "--preload", register, "a.js"], options)).toMatchObject({
      stdout: "NaN\n",
      stderr: `snan: Code under ${name} runs untraced: snan can trace under Node only.\n`,
    });
  });
});
