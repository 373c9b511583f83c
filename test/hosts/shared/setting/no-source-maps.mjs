// tsc writes no maps unless told to. The build must then fail, or the file be marked.
import assert from "node:assert/strict";
import { project } from "../../../support/project.mjs";

const main =
  'import { checked } from "snan"; import { decide } from "./lib.js"; checked.uses(); console.log(decide(Number("a")));';
const lib = 'export const decide = (x) => (x > 1 ? "blocked" : "approved");';
const { snan, node } = project({
  "package.json": { type: "module", snan: { uses: ["src/**/*.ts"] } },
  "src/main.ts": main,
  "src/lib.ts": lib,
  "dist/main.js": main,
  "dist/lib.js": lib,
});
assert.ok(snan("compile", "dist").status !== 0 || node("dist/main.js").stderr.includes("UntaggedNaN"));
