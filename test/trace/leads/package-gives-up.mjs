// A package returns its NaN literal because of a NaN that the same call made. That birth leads, not the literal.
import assert from "node:assert/strict";
import { project } from "../../support/project.mjs";

const { traced } = project({
  "node_modules/solver/index.js": `function value(terms, x) {
  let sum = 0, power = 1;
  for (const term of terms) {
    sum += power * term;
    power *= x;
  }
  return sum;
}
exports.solve = (terms) => {
  for (let x = 2; x < 64; x *= 2) if (value(terms, x) < 0) return x;
  return NaN;
};`,
  "node_modules/curve/index.js": `const tail = (x) => (x !== x ? NaN : 1 / (1 + x));
exports.share = (y) =>
  tail(Math.sqrt(y));`,
  "compared.cjs": 'console.log("rate", require("solver").solve([1, ...Array(1200).fill(0), -3]));',
  "replaced.cjs": 'console.log(require("curve").share(-1e-14));',
});
assert.deepEqual(
  ["compared.cjs", "replaced.cjs"].map((file) => traced(file).origins[0].line),
  [4, 3],
);
