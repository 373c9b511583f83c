// When none of the program ran traced, --fail fails.
import assert from "node:assert/strict";
import { project } from "../../support/project.mjs";

const { traced } = project({ "app.cjs": 'console.log("total " + ({}).price * 2);' });
assert.equal(traced("--fail", "--exclude", "app.cjs", "app.cjs").status, 1);
