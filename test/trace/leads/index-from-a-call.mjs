// A NaN that a call returns is used as an index. That is a fact, not a suspect.
import assert from "node:assert/strict";
import { project } from "../../support/project.mjs";

const { traced } = project({
  "app.cjs": `const levels = [["a"], ["b"]], clamp = (zoom) => Math.max(0, Math.min(zoom, 1));
const zoom = Math.log2(170 - 190);\nconsole.log(levels[clamp(zoom)].length);`,
});
assert.equal(traced("app.cjs").origins[0].verdict, "fact");
