// A strict callback in a sloppy file gets `this` as it does unmarked.
import assert from "node:assert/strict";
import { project } from "../../../support/project.mjs";

const { marked } = project({
  "package.json": { snan: { uses: ["app.cjs"], strict: true } },
  "app.cjs": '[1].filter(function () { "use strict"; console.log(typeof this); });',
});
assert.equal(marked("app.cjs").stdout, "undefined\n");
