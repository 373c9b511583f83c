import { core } from "../engine/core.js";

/** A finite number as a whole multiple of 2^-1074, the smallest subnormal. */
function toUnits(x: number): bigint {
  const { float, bits } = core();
  float[0] = Math.abs(x);
  const exponent = bits[0] >> 52n;
  const fraction = BigInt.asUintN(52, bits[0]);
  const units = exponent ? (fraction | (1n << 52n)) << (exponent - 1n) : fraction;
  return x < 0 ? -units : units;
}

/** `Math.sumPrecise` for engines that lack it: the exact sum, rounded once. */
export function sumPrecise(values: number[]): number {
  const infinities = values.filter((x) => !Number.isFinite(x));
  if (infinities.length > 0) return infinities.reduce((a, b) => a + b);
  const total = values.reduce((sum, x) => sum + toUnits(x), 0n);
  if (total === 0n) return values.every((x) => Object.is(x, -0)) ? -0 : 0;
  const size = total < 0n ? -total : total;
  // Keep 64 bits, and fold the rest into the last one so that `Number` rounds as the whole would.
  const dropped = Math.max(0, size.toString(2).length - 64);
  const kept = (size >> BigInt(dropped)) | (BigInt.asUintN(dropped, size) ? 1n : 0n);
  return (total < 0n ? -1 : 1) * Number(kept) * 2 ** (dropped - 1074);
}
