// Copy this folder into a project that has snan and assemblyscript installed. Then, from the folder:
//   npx asc assembly/index.ts --transform snan/asc -O3 --debug --runtime stub --use abort= -o solvers.wasm && node main.js
import { readFileSync } from "node:fs";
import { defineException } from "snan";
import { loadSolvers } from "./solvers.js";

const { findRoot, internalRate, solve } = await loadSolvers(
  readFileSync(new URL("solvers.wasm", import.meta.url)),
);

const MissingFlow = defineException("MissingFlow", ({ year }) => `no cash flow for year ${year}`);
const flows = Float64Array.of(-100, 0, 60);
MissingFlow.deferAt(flows, 1, { year: 1 });

const problems = [
  () => findRoot([1, 0, -2], 0, 2),
  () => findRoot([1, 0, 2], 0, 2),
  () => findRoot([1, 0, -2], 0, 2, 3),
  () => solve([4, 2, 2, 10], [8, 22]).join(", "),
  () => solve([1, 2, 2, 1], [1, 1]).join(", "),
  () => internalRate([-100, 60, 60]),
  () => internalRate(flows),
];
for (const problem of problems) {
  try {
    console.log(problem());
  } catch (error) {
    console.log(`${error.name}: ${error.message}\n${error.origin.split("\n")[0]}`);
  }
}
