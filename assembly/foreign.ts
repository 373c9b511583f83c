// Recognises the NaN payloads that other software is known to write.
import { getPayload } from "./bits";
import { R_NA_WORD } from "./layout";

/** `src/core/engine/foreign.ts` names these, in this order. */
enum Foreign {
  Unknown,
  Canonical,
  RMissing,
  HavenMissing,
  CppSignaling,
  AllOnes,
  V8Hole,
  PayloadOne,
}

/** The letter of one of haven's tagged missing values, or 0. */
export function havenLetter(bits: u64): u32 {
  const payload = getPayload(bits);
  const letter = payload >> 32;
  return u32(payload) === R_NA_WORD && letter > 0x20 && letter < 0x7f ? u32(letter) : 0;
}

/** Takes f64 bits; a narrower NaN is widened first. */
export function foreignPattern(bits: u64): i32 {
  const payload = getPayload(bits);
  if (payload === 0) return Foreign.Canonical;
  if (payload === 1) return Foreign.PayloadOne;
  if (payload === R_NA_WORD) return Foreign.RMissing;
  if (havenLetter(bits)) return Foreign.HavenMissing;
  if (payload === 0x4000000000000) return Foreign.CppSignaling; // the top payload bit alone
  if (payload === 0x7fffffff7ffff) return Foreign.V8Hole; // fff7ffff in both words
  const ones = popcnt(payload);
  const filled = ones === 51 || ones === 22 || ones === 9 || ones === 6; // f64, f32, f16, bfloat16
  return filled && ones + ctz(payload) === 51 ? Foreign.AllOnes : Foreign.Unknown;
}
