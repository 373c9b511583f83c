// Importing this lets rewritten code trace in this thread.
import { RUNTIME } from "../js/table.js";
import { run } from "./dispatch.js";
import { observeThread } from "./observers.js";
import { adoptRealm } from "./realms.js";

// Frozen built-ins cannot be wrapped.
if (!(RUNTIME in globalThis) && !Object.isFrozen(Function.prototype)) {
  Object.defineProperty(globalThis, RUNTIME, { value: Object.freeze({ run, adoptRealm }) });
  adoptRealm(globalThis);
  observeThread();
}
