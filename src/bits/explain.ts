import { core } from "../core/engine/core.js";
import { describe } from "../core/engine/describe.js";
import { foreignName } from "../core/engine/foreign.js";
import { type Format, fieldWidths, formatCode } from "./format.js";
import { classify, fromBits, getPayload } from "./operations.js";

export function hex(bits: bigint, format: Format): string {
  return `0x${bits.toString(16).padStart(fieldWidths(format).total / 4, "0")}`;
}

/** What a NaN's payload looks like. Bits alone cannot prove who wrote them. */
export function payloadMeaning(bits: bigint, format: Format): string {
  const cell = core();
  const wide = cell.wasm.widen(bits, formatCode(format));
  cell.bits[0] = wide;
  const [low, high] = cell.words;
  const tag = cell.wasm.tagOf64(low, high);
  if (tag) {
    const serial = cell.wasm.serialOf(low);
    return `the pattern of a snan exception, tag ${tag}, ${serial ? `serial ${serial}` : "no serial"}`;
  }
  const name = foreignName(wide);
  return name ? `the pattern of ${name}` : "no known pattern";
}

/** One line that says what a bit pattern is. */
export function explain(bits: bigint, format: Format = "f64"): string {
  const floatClass = classify(bits, format);
  const head = `${format} ${hex(bits, format)}: ${floatClass}`;
  const payload = getPayload(bits, format);
  if (payload < 0n) return `${head}, ${describe(fromBits(bits, format))}`;
  return `${head}, payload 0x${payload.toString(16)}, ${payloadMeaning(bits, format)}`;
}
