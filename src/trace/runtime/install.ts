// Importing this lets rewritten code trace in this thread.
import { RUNTIME } from "../js/table.js";
import { run } from "./entries/dispatch.js";
import { observeThread } from "./interceptors/built-ins.js";
import { adoptRealm } from "./realms.js";

// Frozen built-ins cannot be wrapped, and without WebAssembly no NaN can be read.
const canTrace = !Object.isFrozen(Function.prototype) && typeof WebAssembly !== "undefined";

if (canTrace && !(RUNTIME in globalThis)) {
  Object.defineProperty(globalThis, RUNTIME, { value: Object.freeze({ run, adoptRealm }) });
  adoptRealm(globalThis);
  observeThread();
}
