// An image that ships no tests still starts: an exclusion that matches nothing loses no check.
import assert from "node:assert/strict";
import { project } from "../../../support/project.mjs";

const { marked } = project({
  "package.json": { type: "module", snan: { uses: ["src/**/*.js", "!src/**/*.test.js"] } },
  "src/server.js": 'console.log("listening");',
});
assert.equal(marked("src/server.js").stdout, "listening\n");
