import { compileModule, exportsOf } from "../core/engine/load.js";
import { base64 } from "../generated/bits.js";

/** See `assembly/modules/bits.ts`. A `bigint` comes back signed. */
interface BitsExports {
  classify(bits: bigint, format: number): number;
  exponentWidth(format: number): number;
  fractionWidth(format: number): number;
  quiet(bits: bigint, format: number): bigint;
  setPayload(payload: bigint, format: number): bigint;
  setPayloadSignaling(payload: bigint, format: number): bigint;
  totalOrder(a: bigint, b: bigint, format: number): number;
}

let instance: BitsExports | undefined;

export function bitsModule(): BitsExports {
  instance ??= exportsOf<BitsExports>(compileModule("bits", base64));
  return instance;
}
