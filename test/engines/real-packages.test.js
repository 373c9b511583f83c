// Real bugs lead the report, and correct programs stay quiet.
import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { output } from "../support/process.js";
import { installTools, TOOLS } from "../support/tools.js";
import { traceRun } from "../support/trace.js";
import { engineBinary, installEngines } from "./binaries.js";

installEngines();
installTools();
const cwd = dirname(TOOLS);

describe.each([
  ["this Node", process.execPath],
  ["the newest Node", engineBinary("node")],
])("%s", (_name, node) => {
  test.each([
    ["recharts.cjs", /^NaN from 0 \/ 0 at .*\/Sankey\.js:292:/],
    ["numeral.cjs", /^NaN from Math\.round\(.* at .*\/numeral\.js:398:/],
    ["turf.cjs", /^Suspect: -?0 \* Infinity at .*\/nearest-point-on-line\//],
  ])("the bug in %s comes first, with a stack that reaches the program", (name, heading) => {
    const { stderr } = traceRun([`bugs/${name}`], { node, cwd });
    const entry = stderr.split("\n\n").find((part) => /^(NaN from|Suspect:)/.test(part));
    expect(entry).toMatch(heading);
    expect(entry).toContain(`(bugs/${name}:`);
  });

  const onnx = (threads, fraction) => traceRun(["bugs/onnx-threads.cjs", threads, fraction], { node, cwd });

  test.each(["0", "0.55", "1"])(
    "onnxruntime-web with two threads names a single -1, at %s of the way through",
    (fraction) => {
      const { stderr, origins } = onnx("2", fraction);
      expect(origins[0]).toMatchObject({
        operation: expect.stringMatching(/sqrt$/),
        operands: ["-1"],
        count: 1,
        escaped: true,
      });
      expect(stderr).toMatch(/escaped: printed/);
    },
  );

  // With two threads, either may take any element, and only the main thread's stack has the program's line.
  test("a birth on onnxruntime-web's main thread is tied to the program's call", () => {
    expect(onnx("1", "0").stderr).toMatch(/Called from bugs\/onnx-threads\.cjs[\s\S]*> \d+ \|.*session\.run/);
  });

  test.each(readdirSync(join(cwd, "healthy")))(
    "%s is unchanged, shows nothing in full, and passes --fail and --trap",
    (name) => {
      const { status, stdout, stderr } = traceRun(["--fail", "--trap", `healthy/${name}`], { node, cwd });
      expect([status, stdout], stderr).toEqual([0, output(node, [`healthy/${name}`], { cwd })]);
      expect(stderr).toMatch(/^snan: /);
      expect(stderr).not.toMatch(/^(NaN from|Suspect:)/m);
    },
  );
});
