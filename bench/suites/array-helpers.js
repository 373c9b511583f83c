// Each elementwise helper in an arena, against the unchecked loop that a user would write.
import { checked, createArena } from "snan/array";
import { heading, report, sink } from "../harness.js";
import { plainLoop } from "../loops.js";

const LENGTH = 16_384;
const MILLISECONDS_FOR_A_ROW = 120;
const unary = (names) => names.split(" ").map((name) => [name, `Math.${name}(a[i])`, (a) => [a]]);
const binary = (name, formula = `Math.${name}(a[i], b[i])`) => [name, formula, (a, b) => [a, b]];

const IN_SIMD = [
  ...unary("abs ceil floor trunc round sign fround"),
  ["neg", "-a[i]", (a) => [a]],
  binary("minimum", "Math.min(a[i], b[i])"),
  binary("maximum", "Math.max(a[i], b[i])"),
  ["maximum", "Math.max(a[i], 0.5)", (a) => [a, 0.5]],
  ["clamp", "Math.min(Math.max(a[i], 0.3), 0.7)", (a) => [a, 0.3, 0.7]],
  binary("copySign", "b[i] < 0 ? -Math.abs(a[i]) : Math.abs(a[i])"),
];
const OTHERS = [
  ...unary("log log2 log1p exp expm1 sin cos tan atan asin tanh cbrt clz32"),
  ...["pow", "atan2", "hypot", "imul"].map((name) => binary(name)),
  binary("rem", "a[i] % b[i]"),
  ["pow", "Math.pow(a[i], 1.5)", (a) => [a, 1.5]],
];

function timeRatio([name, formula, operandsOf], [a, b, out]) {
  const operands = operandsOf(a, b);
  const cases = [plainLoop(formula, [a, b, out]), () => checked[name](...operands, out)];
  const least = [Infinity, Infinity];
  for (const end = performance.now() + MILLISECONDS_FOR_A_ROW; performance.now() < end; ) {
    for (const [i, run] of cases.entries()) {
      const start = performance.now();
      sink.value = run();
      least[i] = Math.min(least[i], performance.now() - start);
    }
  }
  return least[1] / least[0];
}

for (const type of ["float64", "float32"]) {
  const arena = createArena(3 * 8 * LENGTH);
  const arrays = [Math.sin, Math.cos, Math.sin].map((wave) => {
    const array = arena[type](LENGTH);
    for (let i = 0; i < LENGTH; i++) array[i] = 0.5 + 0.4 * wave(i);
    return array;
  });
  heading(`${type}: speed-up of the helpers in SIMD over a plain loop`);
  for (const row of IN_SIMD) report(row[1], 1 / timeRatio(row, arrays), { atLeast: 2 });
  heading(`${type}: time of the other helpers over a plain loop`);
  for (const row of OTHERS) report(row[1], timeRatio(row, arrays), { atMost: 1.2 });
}
