// Totals a file of orders by region, and says which cells to fix. Usage: node main.js [orders.csv]
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";
import { inspectAt } from "snan";
import { collecting, importLedger, summarize } from "snan/array";
import "./failures.js";

const file = process.argv[2] ?? fileURLToPath(new URL("orders.csv", import.meta.url));
const worker = new Worker(new URL("worker.js", import.meta.url), { workerData: file });
const [{ regions, ...columns }] = await once(worker, "message").catch(({ message }) => {
  console.error(message);
  process.exit(1);
});

const results = [];
for (const [name, { values, ledger }] of Object.entries(columns)) {
  importLedger(values, ledger);
  for (const region of new Set(regions))
    results.push({
      label: `${name} of ${JSON.stringify(region)}`,
      rows: values.filter((_, i) => regions[i] === region),
    });
  results.push({ label: `${name} in all`, rows: values });
}
const totals = Float64Array.from(results.keys()).map((i) => collecting.sum(results[i].rows));

for (const [i, { label }] of results.entries()) {
  const failure = inspectAt(totals, i);
  console.log(`${label}: ${failure ? "failed" : totals[i].toFixed(2)}`);
  for (const { message } of failure ? [failure, ...failure.others] : []) console.log(`  ${message}`);
  if (failure?.hasMore) console.log("  and more");
}

const cells = summarize(totals, { by: "occurrence" });
if (cells.length > 0) console.log("\nCells to fix, by the number of results that each spoils:");
for (const { count, exception } of cells) console.log(`  ${count}  ${exception.message}`);
