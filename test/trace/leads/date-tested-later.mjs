// A Date that is tested before any other use is no escape.
import assert from "node:assert/strict";
import { project } from "../../support/project.mjs";

const { traced } = project({
  "app.cjs": `const toDate = (text) => new Date(+text);
const date = toDate("soon");\nconsole.log(Number.isNaN(date.getTime()) ? "no date" : date.toISOString());`,
});
assert.equal(traced("--fail", "app.cjs").status, 0);
