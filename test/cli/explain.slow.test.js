import { expect, test } from "vitest";
import { snan } from "../support/trace.js";

test.each([
  ["0x7ff00000000007a2"],
  ["7FF0_0000_0000_07A2n"],
  ["0X7FF0", "0000", "0000", "07a2"],
  [" 0x7f 0xf0 0x00 0x00 0x00 0x00 0x07 0xa2 "],
  ["9218868437227407266n"],
])("explain %s", (...args) => {
  expect(snan(["explain", ...args]).stdout).toBe(`sign | exponent    | quiet | payload
0    | 11111111111 | 0     | ${"11110100010".padStart(51, "0")}

f64 0x7ff00000000007a2: signalingNaN, payload 0x7a2, the pattern of R's NA\n`);
});

test("the type comes from the length, or from --type", () => {
  expect(snan(["explain", "bf80"]).stdout).toContain("f16 0xbf80: negativeNormal, -1.875");
  expect(snan(["explain", "bf80", "--type", "bf16"]).stdout).toContain("1    | 01111111 | 0000000\n");
});

test.each([
  [[], "needs a bit pattern"],
  [["NaN"], "is not hex"],
  [["1".repeat(17)], "too many for f64"],
  [["1", "--type", "f8"], "--type must be"],
])("explain %j is refused", (args, text) => {
  expect(snan(["explain", ...args])).toMatchObject({ status: 2, stderr: expect.stringContaining(text) });
});

test("doctor says what is kept, and what to use instead", () => {
  expect(snan(["doctor"]).stdout).toMatch(
    /Math\.hypot +lost +use deferring\.hypot\n.*structuredClone +kept\n.*Numbers keep payloads here/s,
  );
});

test.each(["run", "scan", "explain", "doctor"])("%s has its own help", (command) => {
  for (const flag of ["--help", "-h"]) {
    expect(snan([command, flag])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`Usage: snan ${command}`),
    });
  }
});
