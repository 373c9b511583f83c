// A program that breaks the built-ins behaves as it does bare, and a NaN in it never passes --fail.
import assert from "node:assert/strict";
import { project } from "../../support/project.mjs";

for (const change of [
  "delete globalThis.JSON",
  "delete Array.prototype[Symbol.iterator]",
  'Object.defineProperty(Array.prototype, 0, { value: "fixed", configurable: true })',
]) {
  const { node, snan } = project({
    "app.cjs": `const { writeSync } = require("node:fs"), zero = process.argv.length - 2;
      ${change};
      writeSync(1, "share " + zero / zero + ", " + (Number("a") < 1));
      // Where module hooks need a thread, starting it leaves ticks in Node's queue, which cannot run with that element.
      if (!require("node:module").registerHooks) delete Array.prototype[0];`,
  });
  const [bare, traced] = [node("app.cjs"), snan("run", "app.cjs")];
  assert.deepEqual([traced.stdout, traced.status], [bare.stdout, bare.status], change + traced.stderr);
  assert.equal(snan("run", "--fail", "app.cjs").status, 1, change);
}
