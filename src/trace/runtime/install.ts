// Importing this lets rewritten code trace in this thread.
import { RUNTIME } from "../js/table.js";
import { run } from "./dispatch.js";
import { adoptRealm } from "./realms.js";

if (!(RUNTIME in globalThis)) {
  Object.defineProperty(globalThis, RUNTIME, { value: Object.freeze({ run, adoptRealm }) });
  adoptRealm(globalThis);
}
