// Importing this lets rewritten code trace in this thread.

import { reasonOf } from "../../core/engine/describe.js";
import { allocating } from "../../core/engine/load.js";
import { RUNTIME } from "../js/table.js";
import { holdsFloats } from "./conversions.js";
import { run } from "./entries/dispatch.js";
import { findings } from "./findings.js";
import { isProxy } from "./host.js";
import { adoptRealm, observeThread } from "./interceptors/index.js";
import { keepsPayloads } from "./preserve/arrays.js";
import { carries } from "./sites/births.js";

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

const EMPTY_MODULE = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);

function findPolicyFault(): string | undefined {
  try {
    if (!(RUNTIME in globalThis)) new WebAssembly.Module(EMPTY_MODULE);
    return undefined;
  } catch {
    return "WebAssembly may not be compiled here. A Content Security Policy must allow 'wasm-unsafe-eval'";
  }
}

// Frozen built-ins cannot be wrapped, and without WebAssembly no NaN can be read.
function findObstacle(): string | undefined {
  if (Object.isFrozen(Function.prototype)) return "the built-ins are frozen";
  return typeof WebAssembly === "undefined" ? "there is no WebAssembly" : (memoryFault ?? findPolicyFault());
}

export const obstacle: string | undefined = findObstacle();

if (!obstacle && !(RUNTIME in globalThis)) {
  Object.defineProperty(globalThis, RUNTIME, {
    value: Object.freeze({
      run,
      adoptRealm,
      carries,
      keeps: keepsPayloads,
      holdsFloats,
      mayListNaN: (value: object) => findings.hasBirths && !isProxy(value) && Array.isArray(value),
      texts: findings.texts,
    }),
  });
  adoptRealm(globalThis);
  observeThread();
}
