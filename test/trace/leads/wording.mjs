// A suspect says that it is an infinity, a cut line says so, and a call with no known column has no caret.
import assert from "node:assert/strict";
import { project } from "../../support/project.mjs";

const { snan, read } = project({
  "node_modules/mean/index.js": "module.exports = () => NaN;",
  "app.cjs": `const rate = 1 / (process.argv.length - 2);
console.log("rate " + rate); // ${"long ".repeat(40)}
const mean = require("mean")([]);
console.log(mean);`,
});
const { stderr } = snan("run", "--html", "report.html", "app.cjs");
assert.match(stderr, /Suspect: Infinity from 1 \/ 0/);
assert.match(read("report.html"), /Suspect for Infinity/);
assert.match(stderr, /long lo?n?g? ?…$/m);
assert.match(stderr, /Your call into it at app.cjs:3\n.*\n +> 3 .*\n +4 /);
