// A file too large to mark in this heap is refused by name, as the tracer does it, or it runs.
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the strings are programs
import assert from "node:assert/strict";
import { project } from "../../../support/project.mjs";

const filler = "(function (a, b) { return a.x < b.y ? `${a}` : a[b]; });\n".repeat(60_000);
const { marked } = project({
  "package.json": { snan: { uses: ["bundle.js"] } },
  "bundle.js": `${filler}console.log("ok");`,
});
const { stdout, stderr } = marked("--max-old-space-size=128", "bundle.js");
assert.ok(stdout === "ok\n" || (stderr.includes("bundle.js") && !stderr.includes("heap out of memory")));
