import { checked, createArena, firstException } from "snan/array";
import { heading, sink } from "../harness.js";
import { plainLoop, specialisedLoop } from "../loops.js";
import { timeNumPy } from "../numpy.js";

const KERNELS = {
  firstException,
  sum: checked.sum,
  dot: checked.dot,
  min: checked.min,
  max: checked.max,
  add: checked.add,
  sub: checked.sub,
  mul: checked.mul,
  div: checked.div,
  sqrt: (a, _, out) => checked.sqrt(a, out),
  axpy: (x, y, out) => checked.axpy(1.5, x, y, out),
  "mul by a number": (a, _, out) => checked.mul(a, 1.1, out),
  "div by a number": (a, _, out) => checked.div(a, 1.1, out),
  "add in place": (_, b, out) => checked.add(out, b, out),
};
const LENGTHS = [1000, 16_384, 500_000, 8_000_000];
/** The length at which arenas and NumPy are shown too. */
const IN_CACHE = 16_384;
const MILLISECONDS_FOR_A_CELL = 350;

function operands(allocate, length) {
  const [a, b, out] = [allocate(length), allocate(length), allocate(length)];
  for (let i = 0; i < length; i++) {
    a[i] = 2 + Math.sin(i);
    b[i] = 2 + Math.cos(i);
  }
  return [a, b, out];
}

function cpuMilliseconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** The least seconds for one call of each case, which other work on the machine moves least. They take turns. */
function fastest(cases, length) {
  const calls = Math.ceil(200_000 / length);
  // The longest calls outlast a time slice, so every sample would hold the time of other processes.
  const clock = length > 1e6 ? cpuMilliseconds : () => performance.now();
  const least = Object.fromEntries(Object.keys(cases).map((name) => [name, Infinity]));
  const end = performance.now() + MILLISECONDS_FOR_A_CELL;
  for (let round = 0; round < 8 || performance.now() < end; round++) {
    for (const [name, run] of Object.entries(cases)) {
      const start = clock();
      for (let call = 0; call < calls; call++) sink.value = run();
      least[name] = Math.min(least[name], (clock() - start) / 1000 / calls);
    }
  }
  return least;
}

/** A real program has met failures, so the kernels are timed with the type feedback that those leave. */
function meetFailure(kernel, [a, b, out]) {
  const index = (a.length >> 1) + 3;
  const kept = [a[index], out[index]];
  a[index] = out[index] = NaN;
  try {
    kernel(a, b, out);
  } catch (error) {
    if (error.index !== index) throw error;
  }
  [a[index], out[index]] = kept;
}

function compare(type, Type) {
  const ordinary = LENGTHS.map((length) => operands((count) => new Type(count), length));
  const inArena = operands(createArena(3 * IN_CACHE * Type.BYTES_PER_ELEMENT)[type], IN_CACHE);
  const numpy = timeNumPy(type, IN_CACHE, "sum", "firstException", "dot", "mul", "axpy");
  const row = (cells) => console.log(`| ${cells.map((cell, i) => cell.padEnd(i ? 13 : 15)).join(" | ")} |`);
  const count = (length) => length.toLocaleString("en");
  const titles = [type, ...LENGTHS.map(count), `Arena, ${count(IN_CACHE)}`, `NumPy, ${count(IN_CACHE)}`];
  console.log();
  row(titles);
  row(titles.map(() => "---"));
  return Object.entries(KERNELS).flatMap(([name, kernel]) => {
    const times = ordinary.map((arrays) => {
      const { length } = arrays[0];
      meetFailure(kernel, arrays);
      const cases = {
        plain: plainLoop(name, arrays),
        specialised: specialisedLoop(name, arrays),
        kernel: () => kernel(...arrays),
      };
      return fastest(length === IN_CACHE ? { ...cases, arena: () => kernel(...inArena) } : cases, length);
    });
    const gains = ({ plain, specialised }, seconds) =>
      seconds ? `${(plain / seconds).toFixed(2)} (${(specialised / seconds).toFixed(2)})` : "";
    const inCache = times[LENGTHS.indexOf(IN_CACHE)];
    const cells = times.map((time) => gains(time, time.kernel));
    row([name, ...cells, gains(inCache, inCache.arena), gains(inCache, numpy[name])]);
    return times;
  });
}

heading("Speed-up over the plain loop (and over the loop specialised on constant arrays), by length");
const times = [...compare("float64", Float64Array), ...compare("float32", Float32Array)];
console.log();
for (const peer of ["plain", "specialised"]) {
  const gains = times.map((time) => time[peer] / time.kernel);
  const misses = gains.filter((gain) => gain < 1).length;
  const verdict = misses ? `MISSED in ${misses} of ${gains.length}` : "met";
  console.log(`  target >= 1 against the ${peer} loop: ${verdict}; least ${Math.min(...gains).toFixed(2)}`);
}
