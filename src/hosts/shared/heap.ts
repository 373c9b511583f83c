// Tells whether a file can be rewritten in the heap that is left.
import { getHeapStatistics } from "node:v8";

export const TOO_LARGE = "rewriting it could exhaust the heap; raise --max-old-space-size";

/** Measured upper bounds on the heap that rewriting takes. Small files are not worth asking about. */
const BYTES_PER_CHARACTER = 40;
const BYTES_PER_OPERATOR = 1200;
const LEAST_RISKY_LENGTH = 2 ** 19;

/** Running out of heap cannot be caught, and would end a program that runs well as it is. */
export function fitsInHeap(code: string): boolean {
  if (code.length < LEAST_RISKY_LENGTH) return true;
  const operators = code.length - code.replace(/[-+*/<>|&](?= ?[\w($])/g, "").length;
  return (
    code.length * BYTES_PER_CHARACTER + operators * BYTES_PER_OPERATOR <
    getHeapStatistics().total_available_size
  );
}
