// Importing this lets rewritten code trace in this thread.
import { reasonOf } from "../../engine/describe.js";
import { allocating } from "../../engine/load.js";
import { RUNTIME } from "../js/table.js";
import { run } from "./entries/dispatch.js";
import { observeThread } from "./interceptors/built-ins.js";
import { adoptRealm } from "./realms.js";

function findMemoryFault(): string | undefined {
  try {
    if (typeof WebAssembly !== "undefined") allocating(() => new WebAssembly.Memory({ initial: 1 }));
    return undefined;
  } catch (error) {
    return reasonOf(error);
  }
}

/** Why the core could not start. It must not be left to fail at the first NaN, inside the program. */
export const memoryFault: string | undefined = findMemoryFault();

// Frozen built-ins cannot be wrapped, and without WebAssembly no NaN can be read.
function findObstacle(): string | undefined {
  if (Object.isFrozen(Function.prototype)) return "the built-ins are frozen";
  return typeof WebAssembly === "undefined" ? "there is no WebAssembly" : memoryFault;
}

export const obstacle: string | undefined = findObstacle();

if (!obstacle && !(RUNTIME in globalThis)) {
  Object.defineProperty(globalThis, RUNTIME, { value: Object.freeze({ run, adoptRealm }) });
  adoptRealm(globalThis);
  observeThread();
}
