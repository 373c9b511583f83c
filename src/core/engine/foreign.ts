import { core } from "./core.js";

/** In the order of the enum in `assembly/foreign.ts`. */
const PATTERNS: readonly (string | undefined)[] = [
  undefined,
  "the canonical NaN",
  "R's NA",
  "haven's tagged NA",
  "C++'s signaling_NaN()",
  "an all-ones fill",
  "V8's array hole",
  "payload 1, as in Go's math.NaN()",
];

/** The name of a well-known NaN that is not ours, given as f64 bits. */
export function foreignName(bits: bigint): string | undefined {
  const { wasm } = core();
  const name = PATTERNS[wasm.foreignPattern(bits)];
  const letter = wasm.havenLetter(bits);
  return letter ? `${name}(${String.fromCharCode(letter)})` : name;
}
