import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { checked, createArena, firstException } from "snan/array";
import { heading, measure } from "../harness.js";

const KERNELS = {
  sum: checked.sum,
  firstException,
  dot: checked.dot,
  mul: checked.mul,
  axpy: (x, y, out) => checked.axpy(1.5, x, y, out),
};
/** For an arena array, then an ordinary one. They are set for Node 20 at 16,384 f64 elements. */
const TARGETS = { sum: [5, 2.5], firstException: [5, 2.5], dot: [3, 1.3], mul: [1.8, 0.7], axpy: [1.8, 0.7] };

function timeNumPy(type, length) {
  // These hold OpenBLAS to an old kernel, which would flatter us.
  const { OPENBLAS_CORETYPE, OPENBLAS_L2_SIZE, ...env } = process.env;
  const script = fileURLToPath(new URL("../numpy-kernels.py", import.meta.url));
  const { status, stdout } = spawnSync("/usr/bin/python3", [script, type, length], { encoding: "utf8", env });
  return status === 0 ? JSON.parse(stdout) : {};
}

function operands(allocate, length) {
  const [a, b, out] = [allocate(length), allocate(length), allocate(length)];
  for (let i = 0; i < length; i++) [a[i], b[i]] = [Math.sin(i), Math.cos(i)];
  return [a, b, out];
}

async function compare(type, length, targets) {
  // A fresh copy of the loops, so that those of the other width have not made them polymorphic.
  const { plain, unrolled } = await import(`../loops.js?${type}${length}`);
  const Type = type === "float64" ? Float64Array : Float32Array;
  const inArena = operands(createArena(3 * length * Type.BYTES_PER_ELEMENT)[type], length);
  const ordinary = operands((count) => new Type(count), length);
  const numpy = timeNumPy(type, length);
  const row = (cells) => console.log(`  ${cells.map((cell) => cell.padEnd(16)).join("")}`.trimEnd());
  heading(`Speed-up over the plain loop, ${length} ${type} elements`);
  row(["", "arena", "ordinary", "unrolled loop", "NumPy"]);
  for (const [name, kernel] of Object.entries(KERNELS)) {
    const time = measure({
      plain: () => plain[name](...ordinary),
      arena: () => kernel(...inArena),
      ordinary: () => kernel(...ordinary),
      unrolled: () => unrolled[name](...ordinary),
    });
    const gains = [time.arena, time.ordinary, time.unrolled, numpy[name]].map(
      (seconds) => time.plain / seconds,
    );
    const verdict = targets?.[name].map(
      (target, i) => `>= ${target}: ${gains[i] >= target ? "met" : "MISSED"}`,
    );
    row([name, ...gains.map((gain) => (gain ? gain.toFixed(2) : "absent")), verdict?.join(", ") ?? ""]);
  }
}

await compare("float64", 16_384, process.version.startsWith("v20.") ? TARGETS : undefined);
await compare("float32", 16_384);
await compare("float64", 8_000_000);
