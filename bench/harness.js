import Benchmark from "benchmark";

/** Results are kept here so that no engine can drop the work that made them. */
export const sink = { value: undefined };

export function median(samples) {
  return samples.toSorted((a, b) => a - b)[samples.length >> 1];
}

/** Median seconds for one call of each case. The cases take turns, so a drift in speed hits all alike. */
export function measure(cases, { rounds = 3 } = {}) {
  const samples = Object.fromEntries(Object.keys(cases).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, run] of Object.entries(cases)) {
      const options = { minTime: 0.03, maxTime: 0.2, minSamples: 5 };
      const benchmark = new Benchmark(name, () => (sink.value = run()), options).run();
      if (benchmark.error) throw benchmark.error;
      samples[name].push(...benchmark.stats.sample);
    }
  }
  return Object.fromEntries(Object.entries(samples).map(([name, times]) => [name, median(times)]));
}

export function heading(title) {
  console.log(`\n${title}`);
}

/** Prints a figure, and its target where it has one. A miss is reported, never fatal: timings vary. */
export function report(label, value, { unit = "x", atMost, atLeast } = {}) {
  let verdict = "";
  if (atMost !== undefined) verdict = `target <= ${atMost}: ${value <= atMost ? "met" : "MISSED"}`;
  if (atLeast !== undefined) verdict = `target >= ${atLeast}: ${value >= atLeast ? "met" : "MISSED"}`;
  console.log(`  ${label.padEnd(62)}${value.toFixed(2).padStart(9)} ${unit.padEnd(3)} ${verdict}`.trimEnd());
}

/** The same as `measure`, for cases so long that a single call makes a sample. */
export function measureOnce(cases, { rounds = 5 } = {}) {
  const samples = Object.keys(cases).map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [i, run] of Object.values(cases).entries()) {
      const start = performance.now();
      sink.value = run();
      samples[i].push((performance.now() - start) / 1000);
    }
  }
  return Object.fromEntries(Object.keys(cases).map((name, i) => [name, median(samples[i])]));
}
