// A marker that was first as written still counts once Istanbul, Babel or SWC has put code before it.
import assert from "node:assert/strict";
import { project } from "../../../support/project.mjs";

const use = "try { console.log(Number('a') > 1); } catch (error) { console.log(error.name); }";
const { marked } = project({
  "counted.cjs": `const cov_x1 = () => ({ s: [0, 0] });
const { checked } = (cov_x1().s[0]++, require("snan"));\ncov_x1().s[1]++;\nchecked.uses();\n${use}`,
  "helpers.cjs": `var _snan = require("snan");
function ownKeys(e) { return Object.keys(e); }\n_snan.checked.uses();\n${use}`,
  "defaults.cjs": `var _snan = require("snan");
function over(a) {\n  var b = arguments.length > 1 && arguments[1] !== undefined ? arguments[1] : 1;\n  _snan.checked.uses();\n  ${use}\n}\nover();`,
});
for (const file of ["helpers.cjs", "defaults.cjs", "counted.cjs"])
  assert.equal(marked(file).stdout, "UntaggedNaN\n", file);
