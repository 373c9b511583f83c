// Measures what this engine and processor do to a payload on each common trip.
import { core } from "../engine/core.js";
import { compileModule, exportsOf } from "../engine/load.js";
import { base64 } from "../generated/survey.js";

export type Outcome = "kept" | "tag only" | "sometimes lost" | "lost";

/** Takes the value in `cell[0]` on a trip, and leaves the result there. */
type Trip = (cell: Float64Array, bits: BigUint64Array) => unknown;

type WasmTrip = "arithmetic" | "minMax" | "vectorAdd" | "vectorMin";
type SurveyExports = Record<WasmTrip, (bits: bigint, operand: number) => bigint> & {
  asNumber(bits: bigint): number;
};

function asNumber(through: (value: number) => number): Trip {
  return (cell) => (cell[0] = through(cell[0]));
}

function trips(): Record<string, Trip> {
  const wasm = exportsOf<SurveyExports>(compileModule("survey", base64));
  const inWasm =
    (name: WasmTrip): Trip =>
    (_cell, bits) =>
      (bits[0] = wasm[name](bits[0], 3));
  return {
    "a number: variable, argument": asNumber((x) => x),
    "a number returned by wasm": (cell, bits) => (cell[0] = wasm.asNumber(bits[0])),
    "+ - * / %, Math.sqrt": asNumber((x) => Math.sqrt((((x + 1) * 3 - 2) / 7) % 5)),
    "Math.max": asNumber((x) => Math.max(x, 1)),
    "Math.hypot": asNumber((x) => Math.hypot(x, 1)),
    "**": asNumber((x) => x ** 3),
    "Math.sin": asNumber(Math.sin),
    "an element of a plain array": asNumber((x) => [1.5, x][1]),
    "Array.from(typedArray)": (cell) => (cell[0] = Array.from(cell)[0]),
    "an object field": asNumber((x) => ({ x }).x),
    "structuredClone(number)": asNumber((x) => structuredClone(x)),
    "Math.fround": asNumber(Math.fround),
    "a typed array's bytes: slice, structuredClone": (cell) => cell.set(structuredClone(cell.slice())),
    "wasm add, mul, sqrt, floor": inWasm("arithmetic"),
    "wasm f64x2.add": inWasm("vectorAdd"),
    "wasm f64.min, f64.max": inWasm("minMax"),
    "wasm f64x2.min": inWasm("vectorMin"),
  };
}

function measure(trip: Trip, rounds: number): Outcome {
  const { wasm, bits: coreBits } = core();
  const cell = new Float64Array(1);
  const bits = new BigUint64Array(cell.buffer);
  const words = new Int32Array(cell.buffer);
  const tag = wasm.kindTag(0);
  let tags = 0;
  let serials = 0;
  for (let round = 0; round < rounds; round++) {
    const serial = wasm.encodeOrdinal(tag, round);
    bits[0] = coreBits[0];
    trip(cell, bits);
    if (wasm.tagOf64(words[0], words[1]) !== tag) continue;
    tags++;
    if (wasm.serialOf(words[0]) === serial) serials++;
  }
  if (tags < rounds) return tags === 0 ? "lost" : "sometimes lost";
  return serials === rounds ? "kept" : "tag only";
}

/** The default number of rounds is enough for optimising tiers to run. */
export function survey(rounds = 30_000): Record<string, Outcome> {
  return Object.fromEntries(Object.entries(trips()).map(([name, trip]) => [name, measure(trip, rounds)]));
}
