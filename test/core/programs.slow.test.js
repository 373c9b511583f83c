// Each program is written as a user would write it, and asserts its own result.
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { run } from "../support/process.js";

test.each(readdirSync(new URL("programs", import.meta.url)))("%s", (name) => {
  const flags = ["--expose-gc", "--max-old-space-size=512"];
  expect(run(process.execPath, [...flags, `test/core/programs/${name}`])).toMatchObject({
    status: 0,
    stderr: "",
  });
});
