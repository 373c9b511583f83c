import { lastingContext, registryIfAny, retainedAt, sharedCore } from "../registry/reader.js";
import { type FloatArray, isNarrow, type Payload, wordsOf, writeRecorded } from "./slots.js";

const F32_FORMAT = 1;

/** One exception often fills a whole array, and should not take an f32 tag for each element. */
let narrowed: { bits: bigint; word: number } | undefined;

/** Writes a NaN into an element. An f32 has no room for a serial, so there the occurrence gets a tag of its own. */
export function storeBits(array: FloatArray, index: number, { tag, serial, bits }: Payload): void {
  const core = sharedCore();
  if (!isNarrow(array)) {
    core.bits[0] = bits;
    writeRecorded(wordsOf(array), index, false);
    return;
  }
  if (narrowed?.bits !== bits) {
    const occurrence = serial !== 0 && retainedAt(tag, serial);
    if (occurrence)
      registryIfAny()?.recordNarrow(occurrence.kind, occurrence.details, lastingContext(occurrence));
    narrowed = { bits, word: occurrence ? core.words[2] : Number(core.wasm.narrow(bits, F32_FORMAT)) };
  }
  wordsOf(array)[index] = narrowed.word;
}
