// Flow speeds for ten million pipe readings. Bad rows fail in place, and are accounted for afterwards.
import { defineException } from "snan";
import { createArena, deferring, summarize } from "snan/array";

const MissingReading = defineException("MissingReading", ({ row }) => `row ${row} has no pressure`, {
  stack: false,
});

const ROWS = 10_000_000;
const arena = createArena(2 * 8 * ROWS);
const pressure = arena.float64(ROWS);
const density = arena.float64(ROWS);
for (let row = 0; row < ROWS; row++) {
  pressure[row] = row % 10_007 === 9000 ? -4 : 200 + (row % 50);
  density[row] = row % 100_003 === 99_999 ? 0 : 998;
  if (row % 1001 === 500) MissingReading.deferAt(pressure, row, { row });
}

// speed = sqrt(2 * pressure / density), in place
const start = performance.now();
const speed = deferring.mul(pressure, 2, pressure);
deferring.div(speed, density, speed);
deferring.sqrt(speed, speed);
const summary = summarize(speed);
console.log(`${ROWS} rows in ${(performance.now() - start).toFixed(0)} ms`);

for (const { name, count, firstIndex, exception } of summary) {
  console.log(
    `${name.padEnd(17)} ${String(count).padStart(5)} rows, first at ${firstIndex}: ${exception.message}`,
  );
}
