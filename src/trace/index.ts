// The entry point `snan/trace`. Importing it lets rewritten code trace its NaNs in this thread.

import type { Origins } from "./report/json.js";
import { originsOf } from "./report/json.js";
import { host } from "./runtime/host.js";
import { obstacle } from "./runtime/install.js";
import { observePage } from "./runtime/interceptors/page/index.js";
import { noteProxies } from "./runtime/interceptors/proxies.js";
import { localRecords } from "./runtime/sites/snapshot.js";

if (obstacle) console.warn(`Code runs untraced, since ${obstacle}`);
observePage();
noteProxies();

export { type TracedSource, traceSource } from "./js/trace-source.js";
export type { Origin, Origins } from "./report/json.js";
export type { TracedWasm } from "./wasm/runtime/prepare.js";
export { type TraceWasmOptions, traceWasm } from "./wasm/trace-wasm.js";

/** Every site at which a NaN was born so far, and each infinity that was used, in the order of a report. */
export function origins(): Origins {
  const records = localRecords();
  return originsOf(
    [...(host.placeLater?.(records) ?? records), ...(host.listener?.others() ?? [])],
    host.acceptance,
  );
}
