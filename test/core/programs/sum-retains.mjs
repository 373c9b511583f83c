// A failed reduction keeps a few values, not a copy of its array.
import assert from "node:assert/strict";
import { deferring } from "snan/array";

const values = new Float64Array(100_000).fill(1.5);
values.set([Infinity, -Infinity]);
function heap() {
  gc();
  return process.memoryUsage().heapUsed;
}
const before = heap();
for (let i = 0; i < 100; i++) deferring.sumPrecise(values);
assert.ok(heap() - before < 10e6);
