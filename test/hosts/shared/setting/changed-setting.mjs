// An incremental build leaves a file as the old setting compiled it. That must be mended or refused.
import assert from "node:assert/strict";
import { project } from "../../../support/project.mjs";

const manifest = (more) => ({ type: "module", snan: { uses: ["dist/*.js"], ...more } });
const { write, snan, node } = project({
  "package.json": manifest({ untagged: "warn" }),
  "dist/app.js": 'console.log(Number("a") > 1 ? "blocked" : "approved");',
});
assert.equal(snan("compile", "dist").status, 0);
write("package.json", manifest({ strict: true }));
assert.ok(snan("compile", "dist").status !== 0 || node("dist/app.js").stdout === "");
