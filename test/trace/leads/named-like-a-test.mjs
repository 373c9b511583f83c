// A method is no test for NaN because of its name.
import assert from "node:assert/strict";
import { project } from "../../support/project.mjs";

const verdict = (name) =>
  project({
    "app.cjs": `const rules = { ${name}: () => false }, x = Number("abc");\nconsole.log(x > 5 || rules.${name}(x) ? "big" : "small");`,
  }).traced("app.cjs").origins[0].verdict;
assert.deepEqual([verdict("accepts"), verdict("isInteger")], ["fact", "fact"]);
