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

const values = new Float64Array(1e6).fill(0.5);
values[3] = Math.sqrt(-1);

/** One NaN near the start makes every later step a NaN. */
function sumWithNaN() {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** Infinity stands for "no edge", and no NaN is born. */
function shortestPaths(n = 120) {
  const d = new Float64Array(n * n).fill(Infinity);
  for (let i = 0; i + 1 < n; i++) d[i * n + i + 1] = 1;
  for (let k = 0; k < n; k++)
    for (let i = 0; i < n; i++)
      for (let j = 0; j < n; j++) {
        const via = d[i * n + k] + d[k * n + j];
        if (via < d[i * n + j]) d[i * n + j] = via;
      }
  return d[n - 1];
}

const workloads = {
  sumWithNaN,
  shortestPaths,
  matter: () => simulate(100),
  mat4: transformMatrices,
  inflate: () => pako.inflate(deflated),
};
measure(workloads, { rounds: 1 });
console.log(JSON.stringify(measure(workloads, { rounds: 2 })));
