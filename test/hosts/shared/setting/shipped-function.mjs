// page.evaluate and worker pools send the text of a function. While healthy, it runs there as bare code does.
import assert from "node:assert/strict";
import { project } from "../../../support/project.mjs";

const { marked } = project({
  "package.json": { type: "module", snan: { uses: ["app.js"] } },
  "app.js": `import vm from "node:vm";
const task = (list) => list.sort((a, b) => a - b).join() + JSON.stringify({ first: list[0] });
console.log(vm.runInNewContext("(" + task + ")([2, 1])"));`,
});
assert.equal(marked("app.js").stdout, '1,2{"first":1}\n');
