import { core } from "../engine/core.js";

/** Whether a payload survived each trip, measured just now. */
export interface Capabilities {
  /** A JavaScript `number`, and `+ - * /` on it. */
  readonly numbers: boolean;
  /** `Math.min` and `Math.max`. */
  readonly mathMinMax: boolean;
  /** WebAssembly's `add`, `sub`, `mul`, `div` and `sqrt`. */
  readonly wasmArithmetic: boolean;
  /** WebAssembly's `f64.min` and `f64.max`. */
  readonly wasmMinMax: boolean;
}

type Trip = (value: number) => number;

const arithmetic: Trip = (value) => (3 - value * 3) / 7 + 5;
const minMax: Trip = (value) => Math.max(1, Math.min(value, 1));

/** One loss settles it: JavaScriptCore keeps a payload in optimised code, and there alone. */
const lossy = /* @__PURE__ */ new Set<Trip>();

function keeps(trip: Trip): boolean {
  const { wasm, float, words } = core();
  const tag = wasm.kindTag(0);
  wasm.encode(tag, 0);
  float[0] = trip(float[0]);
  if (wasm.tagOf64(words[0], words[1]) !== tag) lossy.add(trip);
  return !lossy.has(trip);
}

function keepsInWasm(probe: "probeArithmetic" | "probeMinMax"): boolean {
  const { wasm } = core();
  wasm.encode(wasm.kindTag(0), 0);
  return wasm[probe](3) !== 0;
}

export function numbersKeepPayloads(): boolean {
  return keeps(arithmetic);
}

export function capabilities(): Capabilities {
  return {
    numbers: numbersKeepPayloads(),
    mathMinMax: keeps(minMax),
    wasmArithmetic: keepsInWasm("probeArithmetic"),
    wasmMinMax: keepsInWasm("probeMinMax"),
  };
}
