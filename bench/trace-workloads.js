// Run by suites/trace.js, once plain and once under `snan run`. Prints the seconds for each warm workload.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { deflateSync } from "node:zlib";
import { mat4 } from "gl-matrix";
import simulate from "../test/trace/packages/simulation.cjs";
import { measure } from "./harness.js";

const pako = createRequire(new URL("../test/tools/", import.meta.url))("pako");
const deflated = deflateSync(
  readFileSync(new URL("../node_modules/matter-js/build/matter.js", import.meta.url)),
);

const [model, step, inverse] = [
  mat4.create(),
  mat4.fromRotation(mat4.create(), 0.01, [1, 2, 3]),
  mat4.create(),
];

function transformMatrices() {
  mat4.identity(model);
  for (let i = 0; i < 1000; i++) {
    mat4.multiply(model, model, step);
    mat4.rotateY(model, model, 0.01);
    mat4.invert(inverse, model);
  }
  return inverse[0];
}

const workloads = {
  matter: () => simulate(100),
  mat4: transformMatrices,
  inflate: () => pako.inflate(deflated),
};
measure(workloads, { rounds: 1 });
console.log(JSON.stringify(measure(workloads, { rounds: 2 })));
