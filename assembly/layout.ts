// The payload layout, format 1. This is the only place that knows it.
//
//   f64:  sign | 11 ones | quiet | signature 0101 | tag (18) | serial (29)
//   f32:  sign |  8 ones | quiet | signature 0101 | tag (18)
//
// The sign and the quiet bit never decide anything. An f64 is given as its two 32-bit words.

const TAG_WIDTH = 18;
const SERIAL_WIDTH = 29;
const TAG_MASK: u32 = (1 << TAG_WIDTH) - 1;
const SERIAL_MASK: u32 = (1 << SERIAL_WIDTH) - 1;
export const HEAD_64: u64 = 0x7ff2800000000000; // 11 ones, signalling, signature 0101
export const HEAD_MASK_64: u64 = 0x7ff7800000000000; // the exponent and the signature
export const HEAD_32: u32 = 0x7f940000; // 8 ones, signalling, signature 0101
export const HEAD_MASK_32: u32 = 0x7fbc0000; // the exponent and the signature
export const LOST_IN_F16: u32 = 0x1fff; // the low 13 bits of a tag, which f16 and bfloat16 zero
const FIRST_SLOT_TAG: u32 = 1 << (TAG_WIDTH - 1);

/** R reads any NaN with this low word as NA. */
export const R_NA_WORD: u32 = 1954;

/** The usable tags in each half of the tag space: the lower half names kinds, the upper f32 occurrences. */
export const TAGS_PER_RANGE: u32 = (FIRST_SLOT_TAG / (LOST_IN_F16 + 1)) * LOST_IN_F16;

/** Every serial but 0, which means unknown, and R's word. */
export const SERIALS_PER_TAG: u32 = SERIAL_MASK - 1;

/** Maps any integer to a tag for a kind. */
export function kindTag(ordinal: u32): u32 {
  const place = ordinal % TAGS_PER_RANGE;
  return place + place / LOST_IN_F16 + 1;
}

/** Maps any integer to a tag for one occurrence in an f32. */
export function slotTag(ordinal: u32): u32 {
  return FIRST_SLOT_TAG + kindTag(ordinal);
}

/** Maps any integer to a serial. */
export function serialAt(ordinal: u32): u32 {
  const serial = (ordinal % SERIALS_PER_TAG) + 1;
  return serial + u32(serial >= R_NA_WORD);
}

/** The inverse of `serialAt`, or -1 for a serial that is never issued. */
export function ordinalOfSerial(serial: u32): i32 {
  return serial === R_NA_WORD ? -1 : i32(serial) - 1 - i32(serial > R_NA_WORD);
}

export function encode64(tag: u32, serial: u32): u64 {
  return HEAD_64 | (u64(tag) << SERIAL_WIDTH) | serial;
}

export function encode32(tag: u32): u32 {
  return HEAD_32 | tag;
}

/** The tag, or 0 where the value carries none of ours. */
export function tagOf64(low: u32, high: u32): u32 {
  const bits = (u64(high) << 32) | low;
  const tag = u32(bits >> SERIAL_WIDTH) & TAG_MASK;
  return (bits & HEAD_MASK_64) === HEAD_64 && tag & LOST_IN_F16 ? tag : 0;
}

export function tagOf32(word: u32): u32 {
  return (word & HEAD_MASK_32) === HEAD_32 && word & LOST_IN_F16 ? word & TAG_MASK : 0;
}

export function serialOf(low: u32): u32 {
  return low & SERIAL_MASK;
}
