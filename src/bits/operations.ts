import { core } from "../core/engine/core.js";
import { describe } from "../core/engine/describe.js";
import { assertBigInt, type Format, fieldWidths, formatCode, validBits } from "./format.js";
import { bitsModule } from "./module.js";

/** In the order of the enum in `assembly/bits.ts`. */
const CLASSES = [
  "signalingNaN",
  "quietNaN",
  "negativeInfinity",
  "negativeNormal",
  "negativeSubnormal",
  "negativeZero",
  "positiveZero",
  "positiveSubnormal",
  "positiveNormal",
  "positiveInfinity",
] as const;

export type FloatClass = (typeof CLASSES)[number];

const unsigned = (bits: bigint): bigint => BigInt.asUintN(64, bits);

/** The bits of `x`, rounded to `format` with ties to even. A NaN is whatever the engine made of it. */
export function toBits(x: number, format: Format = "f64"): bigint {
  if (typeof x !== "number") throw new TypeError(`toBits needs a number, not ${describe(x)}`);
  const { wasm, float, bits } = core();
  float[0] = x;
  return unsigned(wasm.narrow(bits[0], formatCode(format)));
}

/** The number with these bits. The engine may quiet a NaN or drop its payload. */
export function fromBits(bits: bigint, format: Format = "f64"): number {
  const cell = core();
  cell.bits[0] = cell.wasm.widen(validBits(bits, format), formatCode(format));
  return cell.float[0];
}

export function classify(bits: bigint, format: Format = "f64"): FloatClass {
  return CLASSES[bitsModule().classify(validBits(bits, format), formatCode(format))];
}

/** The payload of a NaN, or `-1n` for anything else. */
export function getPayload(bits: bigint, format: Format = "f64"): bigint {
  return core().wasm.getPayload(validBits(bits, format), formatCode(format));
}

function buildNaN(builder: "setPayload" | "setPayloadSignaling", payload: bigint, format: Format): bigint {
  assertBigInt(payload, "payload");
  const code = formatCode(format);
  const bits = unsigned(payload) === payload ? bitsModule()[builder](payload, code) : 0n;
  if (bits !== 0n) return bits;
  const range = `${builder === "setPayload" ? 0 : 1} to 2^${fieldWidths(format).fraction - 1} - 1`;
  throw new RangeError(`${builder}: an ${format} payload runs from ${range}, so ${payload} does not fit`);
}

/** The bits of a positive quiet NaN with this payload. */
export function setPayload(payload: bigint, format: Format = "f64"): bigint {
  return buildNaN("setPayload", payload, format);
}

/** The bits of a positive signalling NaN with this payload, which cannot be 0. */
export function setPayloadSignaling(payload: bigint, format: Format = "f64"): bigint {
  return buildNaN("setPayloadSignaling", payload, format);
}

/** Sets the quiet bit of a NaN, and leaves anything else as it is. */
export function quiet(bits: bigint, format: Format = "f64"): bigint {
  return unsigned(bitsModule().quiet(validBits(bits, format), formatCode(format)));
}

/** The IEEE 754 predicate: whether `a` orders before `b`, or is `b`. */
export function totalOrder(a: bigint, b: bigint, format: Format = "f64"): boolean {
  return bitsModule().totalOrder(validBits(a, format), validBits(b, format), formatCode(format)) !== 0;
}
