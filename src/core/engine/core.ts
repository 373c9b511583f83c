import { escaped } from "../../generated/core.js";
import { compileBytes, exportsOf } from "./load.js";

/** See `assembly/modules/core.ts`. A `bigint` comes back signed. */
interface CoreExports {
  memory: WebAssembly.Memory;
  CELL: WebAssembly.Global;
  SERIALS_PER_TAG: WebAssembly.Global;
  TAGS_PER_RANGE: WebAssembly.Global;
  getPayload(bits: bigint, format: number): bigint;
  narrow(bits: bigint, format: number): bigint;
  widen(bits: bigint, format: number): bigint;
  foreignPattern(bits: bigint): number;
  havenLetter(bits: bigint): number;
  kindTag(ordinal: number): number;
  slotTag(ordinal: number): number;
  serialAt(ordinal: number): number;
  ordinalOfSerial(serial: number): number;
  serialOf(low: number): number;
  tagOf32(word: number): number;
  tagOf64(low: number, high: number): number;
  encode(tag: number, serial: number): void;
  encodeOrdinal(tag: number, ordinal: number): number;
  probeArithmetic(operand: number): number;
  probeMinMax(operand: number): number;
}

/** The core module, with three views of the cell through which floats become bits and back. */
export interface Core {
  readonly wasm: CoreExports;
  readonly float: Float64Array;
  readonly bits: BigUint64Array;
  /** The low and high word of the f64, then the f32. */
  readonly words: Int32Array;
}

function instantiate(): Core {
  const wasm = exportsOf<CoreExports>(compileBytes("core", unescape(escaped)));
  const { buffer } = wasm.memory;
  const cell: number = wasm.CELL.value;
  return {
    wasm,
    float: new Float64Array(buffer, cell, 1),
    bits: new BigUint64Array(buffer, cell, 1),
    words: new Int32Array(buffer, cell, 3),
  };
}

let instance: Core | undefined;

/** Starts on first use, so that an import costs nothing and workerd can provide its module first. */
export function core(): Core {
  instance ??= instantiate();
  return instance;
}
