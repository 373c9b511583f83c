// Takes the payloads out of an array whose bytes come from strangers, or go to them.
import { type FloatArray, isNarrow, wordsOf } from "../core/carriers/slots.js";
import { type HalfArray, patternsOf } from "./half.js";
import { nextNaN } from "./scan.js";
import { assertSearchable, isHalfArray } from "./validate.js";

const PLAIN_F16 = 0x7e00;
const PLAIN_F32 = 0x7fc00000;
const PLAIN_F64_HIGH = 0x7ff80000;

/** Writes bits, since engines differ in the NaN that they store for a number. */
function eraserOf(array: FloatArray | HalfArray): (index: number) => void {
  if (isHalfArray(array)) {
    const patterns = patternsOf(array);
    return (index) => {
      patterns[index] = PLAIN_F16;
    };
  }
  const words = wordsOf(array);
  const narrow = isNarrow(array);
  return (index) => {
    if (narrow) words[index] = PLAIN_F32;
    else [words[2 * index], words[2 * index + 1]] = [0, PLAIN_F64_HIGH];
  };
}

/** Makes each NaN a plain one, in place, and returns the array. */
export function untag<Values extends FloatArray | HalfArray>(array: Values): Values {
  assertSearchable(array, "untag");
  const erase = eraserOf(array);
  for (let index = nextNaN(array, 0); index >= 0; index = nextNaN(array, index + 1)) erase(index);
  return array;
}
