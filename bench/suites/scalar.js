import { err, ok } from "neverthrow";
import { checked, deferring, defineException } from "snan";
import { bundledSize } from "../../test/support/bundle.js";
import { heading, measure, report } from "../harness.js";
import { unchecked } from "../loops.js";

const LENGTH = 4096;
const x = Float64Array.from({ length: LENGTH }, (_, i) => Math.sin(i));
const y = Float64Array.from({ length: LENGTH }, (_, i) => Math.cos(i));

const asResult = (value) => (Number.isFinite(value) ? ok(value) : err(new RangeError("not finite")));

function bareDot(a, b) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum = sum + a[i] * b[i];
  return sum;
}

function checkedDot(a, b) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum = checked.add(sum, checked.mul(a[i], b[i]));
  return sum;
}

// The cheapest possible test, written in the loop itself.
function inlineDot(a, b) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) {
    const product = a[i] * b[i];
    if (product !== product) throw new RangeError("NaN");
    sum = sum + product;
    if (sum !== sum) throw new RangeError("NaN");
  }
  return sum;
}

function uncheckedDot(a, b) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum = unchecked.add(sum, unchecked.mul(a[i], b[i]));
  return sum;
}

function deferringDot(a, b) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum = deferring.add(sum, deferring.mul(a[i], b[i]));
  return sum;
}

function neverthrowDot(a, b) {
  let sum = ok(0);
  for (let i = 0; i < a.length; i++) {
    sum = sum.andThen((total) => asResult(a[i] * b[i]).andThen((product) => asResult(total + product)));
  }
  return sum;
}

function reportDotProducts(title, targets) {
  const time = measure({
    bare: () => bareDot(x, y),
    checked: () => checkedDot(x, y),
    unchecked: () => uncheckedDot(x, y),
    inline: () => inlineDot(x, y),
    deferring: () => deferringDot(x, y),
    neverthrow: () => neverthrowDot(x, y),
  });
  heading(title);
  report("checked, time over the bare loop", time.checked / time.bare, targets.bare);
  report("imported helpers with no test at all, time over the bare loop", time.unchecked / time.bare);
  report("a hand-written NaN test and throw, time over the bare loop", time.inline / time.bare);
  report("deferring, time over the bare loop", time.deferring / time.bare);
  report("checked, speed-up over neverthrow", time.neverthrow / time.checked, targets.neverthrow);
}

reportDotProducts(`Dot product of ${LENGTH} elements`, {
  bare: { atMost: 1.7 },
  neverthrow: { atLeast: 10 },
});

// V8 compiles a branch that never ran to nothing, so measure again once the failure branches have run.
for (let i = 0; i < 2000; i++) {
  deferringDot(Float64Array.of(Infinity, 1), Float64Array.of(0, 1));
  try {
    checkedDot(Float64Array.of(Infinity, 1), Float64Array.of(0, 1));
  } catch {}
}
reportDotProducts("The same, after 2,000 failures in each loop", {});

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
  atLeast: 50,
});
report("defer with a stack, time over throw and catch", rare.deferred / rare.thrown, { atMost: 1.2 });

heading("Size");
report("snan, minified and gzipped with its WebAssembly", bundledSize("snan") / 1000, {
  unit: "KB",
  atMost: 12,
});
