// Two equal infinities tie in a package's sort. A missing value there is still a fault.
import assert from "node:assert/strict";
import { project } from "../../support/project.mjs";

const status = (costs) =>
  project({
    "node_modules/rank/index.js": "module.exports = (list) => list.sort((a, b) => a.cost - b.cost);",
    "app.cjs": `require("rank")([${costs}].map((cost) => ({ cost })));`,
  }).traced("--fail", "app.cjs").status;
assert.deepEqual([status("Infinity, 1, Infinity"), status('Number("a"), 1, 2')], [0, 1]);
