// Measures what this engine and processor do to a payload on each common trip.
import { core } from "../core/engine/core.js";
import { compileModule, exportsOf } from "../core/engine/load.js";
import { base64 } from "../generated/survey.js";

export type Outcome = "kept" | "kind only" | "sometimes lost" | "lost";

export interface Finding {
  readonly trip: string;
  readonly outcome: Outcome;
  /** What to use where the payload is not kept. */
  readonly remedy: string;
  readonly isThroughNumber: boolean;
}

/** Takes the value in `cell[0]` on a trip, and leaves the result there. */
type Travel = (cell: Float64Array, bits: BigUint64Array) => unknown;
type Trip = [name: string, travel: Travel, remedy: string];

type WasmTrip = "arithmetic" | "minMax" | "vectorAdd" | "vectorMin";
type SurveyExports = Record<WasmTrip, (bits: bigint, operand: number) => bigint> & {
  asNumber(bits: bigint): number;
};

/** Enough for optimising tiers to run. */
const ROUNDS = 30_000;

function asNumber(through: (value: number) => number): Travel {
  return (cell) => (cell[0] = through(cell[0]));
}

function numberTrips(wasm: SurveyExports): Trip[] {
  return [
    ["a number: variable, argument", asNumber((x) => x), "deferAt or deferObject"],
    [
      "a number returned by wasm",
      (cell, bits) => (cell[0] = wasm.asNumber(bits[0])),
      "unwrap() in the module",
    ],
    [
      "+ - * / %, Math.sqrt",
      asNumber((x) => Math.sqrt((((x + 1) * 3 - 2) / 7) % 5)),
      "deferring.add and so on",
    ],
    ["Math.max", asNumber((x) => Math.max(x, 1)), "deferring.max"],
    ["Math.hypot", asNumber((x) => Math.hypot(x, 1)), "deferring.hypot"],
    ["**", asNumber((x) => x ** 3), "deferring.pow"],
    ["Math.sin", asNumber(Math.sin), "deferring.sin"],
    ["an element of a plain array", asNumber((x) => [1.5, x][1]), "a Float64Array"],
    ["Array.from(typedArray)", (cell) => (cell[0] = Array.from(cell)[0]), "slice()"],
    ["an object field", asNumber((x) => ({ x }).x), "deferObject"],
    ["structuredClone(number)", asNumber((x) => structuredClone(x)), "a typed array and its ledger"],
    ["Math.fround", asNumber(Math.fround), "deferAt on the Float32Array"],
  ];
}

function bitTrips(wasm: SurveyExports): Trip[] {
  const inWasm =
    (name: WasmTrip): Travel =>
    (_cell, bits) =>
      (bits[0] = wasm[name](bits[0], 3));
  return [
    [
      "a typed array's bytes: slice, structuredClone",
      (cell) => cell.set(structuredClone(cell.slice())),
      "deferObject",
    ],
    ["wasm add, mul, sqrt, floor", inWasm("arithmetic"), "checked.* of snan/assembly"],
    ["wasm f64x2.add", inWasm("vectorAdd"), "the kernels of snan/array"],
    ["wasm f64.min, f64.max", inWasm("minMax"), "checked.min of snan/assembly"],
    ["wasm f64x2.min", inWasm("vectorMin"), "checked.min of snan/array"],
  ];
}

function measure(travel: Travel): Outcome {
  const { wasm, bits: coreBits } = core();
  const cell = new Float64Array(1);
  const bits = new BigUint64Array(cell.buffer);
  const words = new Int32Array(cell.buffer);
  const tag = wasm.kindTag(0);
  let tags = 0;
  let serials = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const serial = wasm.encodeOrdinal(tag, round);
    bits[0] = coreBits[0];
    travel(cell, bits);
    if (wasm.tagOf64(words[0], words[1]) !== tag) continue;
    tags++;
    if (wasm.serialOf(words[0]) === serial) serials++;
  }
  if (tags < ROUNDS) return tags === 0 ? "lost" : "sometimes lost";
  return serials === ROUNDS ? "kept" : "kind only";
}

export function survey(): Finding[] {
  const wasm = exportsOf<SurveyExports>(compileModule("survey", base64));
  const run = (trips: Trip[], isThroughNumber: boolean): Finding[] =>
    trips.map(([trip, travel, remedy]) => ({ trip, outcome: measure(travel), remedy, isThroughNumber }));
  return [...run(numberTrips(wasm), true), ...run(bitTrips(wasm), false)];
}
