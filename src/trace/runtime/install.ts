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

const EMPTY_MODULE = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);
const REFUSED =
  "WebAssembly may not be compiled here. A Content Security Policy must allow 'wasm-unsafe-eval'";

/** The core must not be left to fail at the first NaN, inside the program. */
function findObstacle(): string | undefined {
  if (Object.isFrozen(Function.prototype)) return "the built-ins are frozen";
  if (typeof WebAssembly === "undefined") return "there is no WebAssembly";
  try {
    allocating(() => new WebAssembly.Memory({ initial: 1 }));
    if (!(RUNTIME in globalThis)) new WebAssembly.Module(EMPTY_MODULE);
    return undefined;
  } catch (error) {
    return error instanceof RangeError ? reasonOf(error) : REFUSED;
  }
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
