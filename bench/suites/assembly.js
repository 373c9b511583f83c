import { readFileSync } from "node:fs";
import Markers from "snan/asc";
import { link } from "snan/wasm";
import { compileAssembly, instantiate } from "../../test/support/compile.js";
import { heading, measure, report } from "../harness.js";

const LENGTH = 4096;
const loop = (name, step) => `export function ${name}(limit: f64): f64 {
  let sum = 0.0;
  for (let i = 0; i < ${LENGTH}; i++) {
    const x = load<f64>(DATA + 8 * i), y = load<f64>(DATA + 8 * i, ${8 * LENGTH});
    ${step}
  }
  return sum;
}`;

const { bytes } = await compileAssembly(`import { checked, defer } from "snan/assembly";
  export const DATA = memory.data(${16 * LENGTH}, 8);
  function legOrNaN(x: f64, limit: f64): f64 { return x > limit ? NaN : Math.sqrt(limit * limit - x * x); }
  function legOrDefer(x: f64, limit: f64): f64 { return x > limit ? defer(1, x, limit) : Math.sqrt(limit * limit - x * x); }
  ${loop("callBare", "sum += legOrNaN(x, limit) * y;")}
  ${loop("callDeferring", "sum += legOrDefer(x, limit) * y;")}
  ${loop("exitBare", "if (x > limit) return NaN; sum += Math.sqrt(limit * limit - x * x) * y;")}
  ${loop("exitDeferring", "if (x > limit) return defer(1, x, limit); sum += Math.sqrt(limit * limit - x * x) * y;")}
  ${loop("dot", "sum += x * y;")}
  ${loop("dotChecked", "sum = checked.add(sum, checked.mul(x, y));")}
  ${loop("path", "sum += Math.sqrt(x * x + y * y) / limit;")}
  ${loop("pathChecked", "sum = checked.add(sum, checked.div(checked.sqrt(checked.add(checked.mul(x, x), checked.mul(y, y))), limit));")}`);
const { DATA, memory, ...kernels } = instantiate(bytes, { snan: link() });
const data = new Float64Array(memory.buffer, DATA.value, 2 * LENGTH);
for (let i = 0; i < data.length; i++) data[i] = Math.sin(i);

const time = measure(
  Object.fromEntries(Object.entries(kernels).map(([name, kernel]) => [name, () => kernel(2)])),
);
heading(`AssemblyScript kernels at -O3, ${LENGTH} elements: time over the plain kernel`);
report("can defer, leaving the loop", time.exitDeferring / time.exitBare, { atMost: 1.05 });
report("can defer, in a function that the loop calls", time.callDeferring / time.callBare, { atMost: 1.05 });
report("every operation checked: path length", time.pathChecked / time.path, { atMost: 2 });
report("every operation checked: dot product", time.dotChecked / time.dot, { atMost: 2 });

async function compileModule(file, marker) {
  const source = readFileSync(new URL(`../assembly/${file}`, import.meta.url), "utf8");
  const marked = `import { checked, deferring } from "snan/assembly"; ${marker}\n${source}`;
  return instantiate(
    (await compileAssembly(marked, ["-O3", "--runtime", "stub", "--enable", "simd"], [Markers])).bytes,
    { snan: link() },
  );
}

heading("A module under checked.uses(), at -O3: time over its bare self");
const [bare, marked] = [
  await compileModule("numerics.ts", ""),
  await compileModule("numerics.ts", "checked.uses();"),
];
const jobs = ["rates", "escapes", "histogram"];
const whole = (module) => () => jobs.reduce((sum, job) => sum + module[job](), 0);
if (whole(bare)() !== whole(marked)()) throw new Error("the marker changed a result");
const together = measure({ bare: whole(bare), marked: whole(marked) });
report("the whole module", together.marked / together.bare, { atMost: 1.1 });
for (const job of jobs) {
  const apart = measure({ bare: () => bare[job](), marked: () => marked[job]() });
  report(`its ${job} alone`, apart.marked / apart.bare, { atMost: 1.1 });
}

const plain = await compileModule("batches.ts", "");
plain.prepare();
for (const [title, marker, kernels, atMost] of [
  ["Batch solvers", "deferring.operators()", ["impliedVolatility", "cubicRoots"], 1.5],
  ["SIMD kernels", "checked.uses()", ["cholesky", "payoffs", "clipped"], 1.15],
]) {
  heading(`${title} under ${marker}, at -O3: time over their bare selves`);
  const tested = await compileModule("batches.ts", `${marker};`);
  tested.prepare();
  for (const kernel of kernels) {
    if (plain[kernel]() !== tested[kernel]()) throw new Error(`the marker changed the result of ${kernel}`);
    const times = measure({ bare: () => plain[kernel](), marked: () => tested[kernel]() });
    report(kernel, times.marked / times.bare, { atMost });
  }
}
