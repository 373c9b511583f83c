// Runs on each engine, so it uses nothing of Node's.
import { INPUTS } from "./inputs.js";

export const FAILURES = 2000;
const FAILING_SIZE = 4;
const SAMPLE_MS = 1;
const PHASE_MS = 130;

/** The least milliseconds for one call: neither warming up nor other work on the machine can lower it. */
function fastest(kernel, input) {
  let best = Infinity;
  let calls = 1;
  for (const end = performance.now() + PHASE_MS; performance.now() < end || best === Infinity; ) {
    const start = performance.now();
    for (let i = 0; i < calls; i++) globalThis.sink = kernel(input);
    const elapsed = performance.now() - start;
    if (elapsed < SAMPLE_MS) calls *= 2;
    else best = Math.min(best, elapsed / calls);
  }
  return best;
}

function fails(kernel, input) {
  try {
    return !Number.isFinite(kernel(input));
  } catch (error) {
    if (error.resolution === undefined) throw error;
    return true;
  }
}

export function time(name, kernel) {
  const { size, create, spoil } = INPUTS[name];
  const phase = () => ({ time: fastest(kernel, create(size)), result: kernel(create(size)) });
  const before = phase();
  for (let i = 0; i < FAILURES; i++) {
    const input = create(FAILING_SIZE);
    spoil(input);
    if (!fails(kernel, input)) throw new Error(`${name} did not fail on a spoilt input`);
  }
  return { before, after: phase() };
}
