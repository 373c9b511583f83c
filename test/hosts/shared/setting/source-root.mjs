// The same with `sourceRoot: "/"`, which error trackers tell their users to set.
import assert from "node:assert/strict";
import { project } from "../../../support/project.mjs";

const code = 'console.log(Number("a") > 1 ? "blocked" : "approved");';
const { snan, node } = project({
  "package.json": { type: "module", snan: { uses: ["src/**/*.ts"] } },
  "src/app.ts": code,
  "dist/app.js": `${code}\n//# sourceMappingURL=app.js.map`,
  "dist/app.js.map": { version: 3, sourceRoot: "/", sources: ["app.ts"], names: [], mappings: "AAAA" },
});
assert.ok(snan("compile", "dist").status !== 0 || node("dist/app.js").stderr.includes("UntaggedNaN"));
