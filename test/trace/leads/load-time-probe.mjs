// One package's Infinity literal is printed. Another's 1 / 0, computed once as it loaded, must not get the blame.
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are programs
import assert from "node:assert/strict";
import { project } from "../../support/project.mjs";

const { traced } = project({
  "node_modules/toolbox/index.js": "exports.setKeepsSign = 1 / [...new Set([-0])][0] < 0;",
  "node_modules/spans/index.js":
    "exports.lastColumn = (span) => {\n  if (span.end === null) span.end = Infinity;\n  return span.end;\n};",
  "app.cjs":
    'require("toolbox");\nconsole.log(`ends at column ${require("spans").lastColumn({ end: null }) + 1}`);',
});
assert.match(traced("app.cjs").infinities[0].file, /spans/);
