// Splits a batch over a pool of workers, by transfer and by shared memory. The bits of a failure make the
// trip by themselves; its ledger brings the details and the worker's stack. Needs the package piscina.
import { isMainThread } from "node:worker_threads";
import { move, Piscina } from "piscina";
import { defineException } from "snan";
import { deferring, exceptions, exportLedger, importLedger } from "snan/array";

const SensorFault = defineException(
  "SensorFault",
  ({ row, code }) => `row ${row} reports fault code ${code}`,
);

function calibrate(readings, firstRow) {
  for (const [i, reading] of readings.entries()) {
    if (reading > 900) SensorFault.deferAt(readings, i, { row: firstRow + i, code: reading });
  }
  deferring.sqrt(readings, readings);
}

export default function task({ part, firstRow }) {
  calibrate(part, firstRow);
  const result = { part, ledger: exportLedger(part) };
  if (part.buffer instanceof SharedArrayBuffer) return result;
  return move({ [Piscina.transferableSymbol]: [part.buffer], [Piscina.valueSymbol]: result });
}

const ROWS = 4000;
const PART = 1000;

async function runBatch(pool, batch) {
  batch.fill(16);
  [batch[7], batch[1500], batch[3999]] = [901, -4, 999];
  const isShared = batch.buffer instanceof SharedArrayBuffer;
  const runPart = async (firstRow) => {
    const part = batch[isShared ? "subarray" : "slice"](firstRow, firstRow + PART);
    const result = await pool.run({ part, firstRow }, { transferList: isShared ? [] : [part.buffer] });
    importLedger(result.part, result.ledger);
    if (!isShared) batch.set(result.part, firstRow);
  };
  await Promise.all(Array.from({ length: ROWS / PART }, (_, i) => runPart(i * PART)));

  console.log(isShared ? "By SharedArrayBuffer:" : "By transfer:");
  for (const { index, exception } of exceptions(batch)) {
    console.log(`  ${index}: ${exception.name}: ${exception.message}`, exception.details);
    console.log(exception.origin.split("\n")[0]);
  }
}

if (isMainThread) {
  const pool = new Piscina({ filename: import.meta.url, maxThreads: 2 });
  await runBatch(pool, new Float64Array(ROWS));
  await runBatch(pool, new Float64Array(new SharedArrayBuffer(8 * ROWS)));
  await pool.destroy();
}
