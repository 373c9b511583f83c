import { checked, deferring, summarize } from "snan/array";
import { heading, measureOnce, report } from "../harness.js";

function timesFor(length) {
  const [ones, zeros, out] = [1, 0, 1].map((value) => new Float64Array(length).fill(value));
  const failed = deferring.div(ones, zeros);
  return measureOnce({
    "checked.sum": () => checked.sum(ones),
    "deferring.div, no element fails": () => deferring.div(ones, ones, out),
    "deferring.div, every element fails": () => deferring.div(ones, zeros, out),
    "deferring.add, every element has failed": () => deferring.add(failed, ones, out),
    "summarize, every element has failed": () => summarize(failed),
  });
}

const [small, large] = [timesFor(1e6), timesFor(1e7)];
heading("Time for ten million elements over that for one million (linear is 10)");
for (const name of Object.keys(small)) {
  report(`${name} (${(large[name] * 1000).toFixed(0)} ms)`, large[name] / small[name]);
}
