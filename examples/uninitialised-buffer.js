// A buffer full of zeros hides an off-by-one error. A poisoned one says what it is.
import { defineException, inspectAt } from "snan";

const Uninitialised = defineException(
  "Uninitialised",
  ({ name }) => `${name} was read before it was written`,
);

function movingAverage(samples) {
  const smoothed = Uninitialised.poison(new Float32Array(samples.length), { name: "smoothed" });
  // The bug: the last element is never written.
  for (let i = 0; i < samples.length - 1; i++) smoothed[i] = (samples[i] + samples[i + 1]) / 2;
  return smoothed;
}

const smoothed = movingAverage([1, 3, 5, 7]);
for (let i = 0; i < smoothed.length; i++) {
  const exception = inspectAt(smoothed, i);
  console.log(
    i,
    exception ? `${exception.message}; allocated ${exception.origin.split("\n")[0].trim()}` : smoothed[i],
  );
}
