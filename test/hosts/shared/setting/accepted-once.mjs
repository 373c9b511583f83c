// One comment accepts a plain NaN for both the setting and the tracer, and the setting turns no green run red.
import assert from "node:assert/strict";
import { project } from "../../../support/project.mjs";

const { marked, traced } = project({
  "package.json": { type: "module", snan: { uses: ["*.js"], untagged: "warn" } },
  "comment.js": 'console.log(Number("50%") <= 1); // snan-ignore: text with a unit is no fraction',
  "guard.js": 'const width = Number("wide");\nconsole.log(!(width > 0) ? "default" : width);',
});
assert.equal(marked("comment.js").stderr, "");
assert.equal(traced("--fail", "guard.js").status, 0);
