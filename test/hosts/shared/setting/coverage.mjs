// Marking a file changes none of its coverage figures, traced or not.
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are programs
import assert from "node:assert/strict";
import { CLI, project } from "../../../support/project.mjs";

const { node } = project({
  "package.json": { type: "module", snan: { uses: ["lib.js"] } },
  "lib.js":
    "export function used(xs) {\n  return `${xs.join()} ok`;\n}\nexport function never(x) {\n  const y = x * 2;\n  return y;\n}\n",
  "a.test.js":
    'import { test } from "node:test"; import { used } from "./lib.js"; test("x", () => { used([1]); });',
});
const row = (...before) =>
  node(...before, "--test", "--experimental-test-coverage")
    .stdout.match(/lib\.js.*/)[0]
    .replace(/\s+/g, " ");
assert.equal(row("--import", "snan/operators"), row());
assert.equal(row(CLI, "run", process.execPath), row());
