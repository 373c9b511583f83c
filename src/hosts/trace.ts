// The entry point `snan/trace`. Importing it lets rewritten code trace its NaNs in this thread.

import { traceModule } from "../trace/js/trace-source.js";
import type { Origins } from "../trace/report/json.js";
import { originsOf } from "../trace/report/json.js";
import { generated } from "../trace/runtime/generated/texts.js";
import { host } from "../trace/runtime/host.js";
import { obstacle } from "../trace/runtime/install.js";
import { noteProxies } from "../trace/runtime/interceptors/proxies.js";
import { localRecords } from "../trace/runtime/sites/snapshot.js";
import { observePage } from "./page/interceptors/index.js";

if (obstacle) console.warn(`Code runs untraced, since ${obstacle}`);
generated.rewrite ??= traceModule;
observePage();
noteProxies();

export { type TracedSource, traceSource } from "../trace/js/trace-source.js";
export type { Origin, Origins } from "../trace/report/json.js";
export type { TracedWasm } from "../trace/wasm/runtime/prepare.js";
export { type TraceWasmOptions, traceWasm } from "../trace/wasm/trace-wasm.js";

/** Every site at which a NaN was born so far, and each infinity that was used, in the order of a report. */
export function origins(): Origins {
  const records = localRecords();
  return originsOf(
    [...(host.placeLater?.(records) ?? records), ...(host.listener?.others() ?? [])],
    host.acceptance,
  );
}
