import { describe } from "../core/engine/describe.js";
import { bitsModule } from "./module.js";

export type Format = "f64" | "f32" | "f16" | "bf16";

/** In the order of the enum in `assembly/bits.ts`. */
const FORMATS: readonly Format[] = ["f64", "f32", "f16", "bf16"];

export function isFormat(name: string): name is Format {
  return FORMATS.includes(name as Format);
}

export function formatCode(format: Format): number {
  const code = FORMATS.indexOf(format);
  if (code < 0) throw new TypeError(`format must be "f64", "f32", "f16" or "bf16", not ${describe(format)}`);
  return code;
}

export function fieldWidths(format: Format): { exponent: number; fraction: number; total: number } {
  const wasm = bitsModule();
  const exponent = wasm.exponentWidth(formatCode(format));
  const fraction = wasm.fractionWidth(formatCode(format));
  return { exponent, fraction, total: 1 + exponent + fraction };
}

export function assertBigInt(value: unknown, name: string): void {
  if (typeof value !== "bigint") throw new TypeError(`${name} must be a bigint, not ${describe(value)}`);
}

/** Returns `bits`, once sure that they are a pattern of this format. */
export function validBits(bits: bigint, format: Format): bigint {
  assertBigInt(bits, "bits");
  const { total } = fieldWidths(format);
  if (BigInt.asUintN(total, bits) !== bits) {
    throw new RangeError(`${bits}n is not an unsigned ${total}-bit pattern, as ${format} needs`);
  }
  return bits;
}
