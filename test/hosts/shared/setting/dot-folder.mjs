// A glob reaches into folders such as `.server`, and a list that can mark nothing is refused.
import assert from "node:assert/strict";
import { project } from "../../../support/project.mjs";

const code = 'console.log(Number("a") > 1 ? "blocked" : "approved");';
const files = { "app/.server/db.js": code, "app/root.js": code, "app/legacy/old.js": code };
const run = (uses, file) =>
  project({ "package.json": { type: "module", snan: { uses } }, ...files }).marked(file);
assert.match(run(["app/**/*.js"], "app/.server/db.js").stderr, /UntaggedNaN/);
assert.match(run(["!app/legacy/**"], "app/root.js").stderr, /uses/);
