// What it costs to keep every failure behind a result, beside keeping the first.
import * as snan from "snan";
import * as arrays from "snan/array";
import { heading, measure, measureOnce, report, sink } from "../harness.js";

const ROWS = 400_000;
const Blank = snan.defineException("Blank", ({ row }) => `row ${row} is blank`, { stack: false });

/** Every `period`th cell has failed. */
function column(length, period = Infinity, first = 0) {
  const values = Float64Array.from({ length }, (_, i) => 2 + Math.sin(i));
  for (let row = first; period < Infinity && row < length; row += period) Blank.deferAt(values, row, { row });
  return values;
}

const SCALARS = `let total = 0;
  for (let i = 0; i < count.length; i++) total = helpers.add(total, helpers.mul(count[i], price[i]));
  return total;`;
const COLUMNS = "return helpers.sum(helpers.mul(count, price, out));";
const WORKLOADS = [
  ["a running total of products", SCALARS, snan],
  ["the sum of two columns' product", COLUMNS, arrays],
  ["one sum of a column", "return helpers.sum(count);", arrays],
];

let copies = 0;
/** Each case gets its own source text, so that none shares an engine's type feedback. */
function caseOf(body, helpers, count, price) {
  const run = new Function("helpers", `return (count, price, out) => { ${body} } // ${copies++}`)(helpers);
  const out = new Float64Array(count.length);
  return () => run(count, price, out);
}

for (const [title, period, atMost] of [
  ["healthy", Infinity, 1.05],
  ["with 1% of each column failed", 100, 2],
]) {
  heading(`collecting over deferring, ${ROWS} rows, ${title}`);
  // The periods differ, so that the columns fail together in one row of a hundred that fail.
  const [count, price] = [column(ROWS, period), column(ROWS, period + 1)];
  for (const [name, body, entry] of WORKLOADS) {
    const times = measure({
      deferring: caseOf(body, entry.deferring, count, price),
      collecting: caseOf(body, entry.collecting, count, price),
    });
    report(name, times.collecting / times.deferring, { atMost });
  }
}

function heapUsed() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

heading("collecting, 50,000 rows over 5,000, where every cell has failed");
snan.configure({ capacity: 200_000 });
for (const [name, body, entry] of WORKLOADS.slice(0, 2)) {
  const [few, many] = [5000, 50_000].map((length) => {
    snan.clear();
    const before = heapUsed();
    const run = caseOf(body, entry.collecting, column(length, 1), column(length, 1));
    sink.value = run();
    return { bytes: heapUsed() - before, ...measureOnce({ seconds: run }, { rounds: 9 }) };
  });
  report(`${name}: time`, many.seconds / few.seconds, { atMost: 15 });
  report(`${name}: memory`, many.bytes / few.bytes, { atMost: 15 });
}
