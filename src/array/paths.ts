// Chooses, for arrays outside an arena, between a copy into WebAssembly and an unrolled JavaScript loop.
import { type FloatArray, isNarrow } from "../core/carriers/slots.js";
import { loops32, loops64 } from "../generated/array-loops.js";
import type { Loops, LoopTable } from "./loop-types.js";

/** The loops mask their indices with this. */
const LONGEST_FOR_LOOPS = 0x3fffffff;

/** The loop of that name, if it beats a copy at this array's width and length. */
export function loopFor<Name extends keyof Loops>(name: Name, array: FloatArray): Loops[Name] | undefined {
  const table: LoopTable = isNarrow(array) ? loops32 : loops64;
  const loop = table[name];
  return loop && array.length >= loop.shortest && array.length <= LONGEST_FOR_LOOPS ? loop.run : undefined;
}
