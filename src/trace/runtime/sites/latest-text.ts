// Remembers the NaN that last became text, so that `Number(x.toFixed(2))` hands it on and makes no new one.
import { registry } from "../../../core/registry/registry.js";

// Taken now, before a test framework can fake it. A worklet has none.
export const later: (task: () => void) => unknown =
  globalThis.queueMicrotask?.bind(globalThis) ?? ((task) => Promise.resolve().then(task));

/** It holds 0 once the NaN has been taken, or the code that made the text has paused. */
const latest = new Float64Array(1);
let willForget = false;

function forget(): void {
  latest[0] = 0;
  willForget = false;
}

/** Takes the NaN that is in the core's cell. */
export function rememberAsText(): void {
  latest.set(registry().core.float);
  if (!willForget) later(forget);
  willForget = true;
}

export function takeLatestText(): number | undefined {
  const [nan] = latest;
  latest[0] = 0;
  return nan === 0 ? undefined : nan;
}
