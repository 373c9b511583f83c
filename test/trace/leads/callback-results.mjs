// What a callback gives to a built-in is a use.
import assert from "node:assert/strict";
import { project } from "../../support/project.mjs";

for (const use of ['"Total: {n}".replace("{n}", () => total)', "Uint8Array.from([1, 2], (v) => v * total)"]) {
  const { traced } = project({ "app.cjs": `const total = Number("abc");\n${use};` });
  assert.equal(traced("--fail", "app.cjs").origins[0].verdict, "fact", use);
}
