// A mean and a median that skip one kind of exception, against NumPy's, which skip every NaN alike.
import { defineException } from "snan";
import { checked } from "snan/array";
import { heading, measure, report } from "../harness.js";
import { timeNumPy } from "../numpy.js";

const LENGTH = 1_000_000;
/** numpy-kernels.py leaves out the same elements. */
const isSkipped = (index) => ((index * index) % 1_000_003) % 100 === 0;
const Offline = defineException("Offline", "the sensor was offline", { stack: false });

heading("Speed-up with skip over NumPy's nanmean and nanmedian, on a million values of which 1% are skipped");
for (const [type, Type] of Object.entries({ float64: Float64Array, float32: Float32Array })) {
  const array = Type.from({ length: LENGTH }, (_, index) => Math.sin(index));
  for (let index = 0; index < LENGTH; index++) if (isSkipped(index)) Offline.deferAt(array, index, { index });
  for (const name of ["mean", "median"]) {
    const { ours } = measure({ ours: () => checked[name](array, { skip: [Offline] }) });
    const theirs = timeNumPy(type, LENGTH, `nan${name}`)[`nan${name}`];
    if (theirs) report(`${name}, ${type}`, theirs / ours, { atLeast: 1 });
    else console.log(`  ${name}, ${type}: not measured, since NumPy did not run`);
  }
}
