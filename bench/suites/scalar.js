import { err, ok } from "neverthrow";
import { checked, clear, configure, defineException, unwrapAll } from "snan";
import { bundledSize } from "../../test/support/bundle.js";
import { heading, measure, report } from "../harness.js";

const LENGTH = 4096;
const x = Float64Array.from({ length: LENGTH }, (_, i) => Math.sin(i));
const y = Float64Array.from({ length: LENGTH }, (_, i) => Math.cos(i));

const asResult = (value) => (Number.isFinite(value) ? ok(value) : err(new RangeError("not finite")));

function checkedDot(a, b) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum = checked.add(sum, checked.mul(a[i], b[i]));
  return sum;
}

function neverthrowDot(a, b) {
  let sum = ok(0);
  for (let i = 0; i < a.length; i++) {
    sum = sum.andThen((total) => asResult(a[i] * b[i]).andThen((product) => asResult(total + product)));
  }
  return sum;
}

const dot = measure({ checked: () => checkedDot(x, y), neverthrow: () => neverthrowDot(x, y) });
heading(`Dot product of ${LENGTH} elements`);
report("checked, speed-up over neverthrow", dot.neverthrow / dot.checked, { atLeast: 10 });

const Routine = defineException("Routine", ({ id }) => `no entry ${id}`, { stack: false });
const Rare = defineException("Rare", ({ id }) => `no entry ${id}`);
class Missing extends Error {
  constructor(details) {
    super(`no entry ${details.id}`);
    this.details = details;
  }
}

function throwMissing(id) {
  throw new Missing({ id });
}

let id = 0;
function thrown() {
  try {
    return throwMissing(id++);
  } catch (error) {
    return error;
  }
}

// Measured apart, so that collecting one kind's retained stacks is not charged to the other.
const routine = measure({ thrown, deferred: () => Routine.defer({ id: id++ }) });
const rare = measure({ thrown, deferred: () => Rare.defer({ id: id++ }) });
heading("One failure with details");
report("defer with stack: false, speed-up over throw and catch", routine.thrown / routine.deferred, {
  atLeast: 100,
});
report("defer with a stack, time over throw and catch", rare.deferred / rare.thrown, { atMost: 1.5 });

function heldBytes() {
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}
configure({ capacity: 1 });
clear();
const whenEmpty = heldBytes();
configure({ capacity: 65_536 });
for (let i = 0; i < 200_000; i++) Rare.defer({ id: i });
report("a full registry, with one number in each failure's details", (heldBytes() - whenEmpty) / 1e6, {
  unit: "MB",
});

const order = (id) => ({
  id,
  customer: { name: `Customer ${id}`, country: "NL" },
  lines: [1, 2, 3].map((line) => ({
    sku: `A-${id + line}`,
    quantity: line,
    price: 19.95,
    total: 19.95 * line,
  })),
  isPaid: id % 2 === 0,
  total: 119.7 + id,
});
const RESPONSES = {
  "nested orders": { orders: Array.from({ length: 3600 }, (_, id) => order(id)) },
  "flat rows": Array.from({ length: 16_000 }, (_, id) => ({
    id,
    sku: `A-${id}`,
    price: id / 100,
    isInStock: true,
  })),
  "a list of numbers": Array.from({ length: 52_000 }, (_, i) => Math.sin(i)),
};
heading("A healthy response of 1 MB");
for (const [name, response] of Object.entries(RESPONSES)) {
  const times = measure({ json: () => JSON.stringify(response), unwrapAll: () => unwrapAll(response) });
  report(`unwrapAll on ${name}, time over JSON.stringify`, times.unwrapAll / times.json, { atMost: 1 });
}

heading("Size");
for (const name of ["unwrap", "defineException", "checked"])
  report(`${name} alone, minified and gzipped with its WebAssembly`, bundledSize(name) / 1000, {
    unit: "KB",
  });
