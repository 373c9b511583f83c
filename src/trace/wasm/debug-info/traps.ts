// Maps an offset in a rewritten module back to the original. Most stack frames stand at a call, but the top
// frame of a trap does not, so its instruction is matched by its bytes.

import { once } from "../../model/keyed.js";
import { Reader, Unsupported } from "../binary/bytes.js";
import { readInstruction } from "../binary/instructions.js";
import type { ModuleInfo } from "../binary/module.js";
import { bodiesAt, originalOffset } from "../rewrite/offsets.js";
import type { OffsetFinder } from "./instance-offsets.js";

/** The offsets of a body's instructions, by their bytes. */
function instructionsOf({ bytes, position, end }: Reader): Map<string, number[]> {
  const reader = new Reader(bytes, position, end);
  const found = new Map<string, number[]>();
  reader.vector(() => [reader.integer(), reader.valueType()]);
  while (!reader.isDone) {
    const start = reader.position;
    readInstruction(reader);
    const key = bytes.subarray(start, reader.position).join();
    if (!found.has(key)) found.set(key, []);
    found.get(key)?.push(start);
  }
  return found;
}

/** Instructions keep their order, so those of which the tracer added none pair off. */
function pairs(info: ModuleInfo, functionIndex: number): Map<number, number> {
  const paired = new Map<number, number>();
  try {
    const [before, after] = bodiesAt(info, functionIndex).map((body) => body && instructionsOf(body));
    for (const [key, offsets] of after ?? []) {
      const originals = before?.get(key);
      if (originals?.length === offsets.length)
        for (const [i, at] of offsets.entries()) paired.set(at, originals[i]);
    }
  } catch (error) {
    if (!(error instanceof Unsupported)) throw error;
  }
  return paired;
}

export function offsetFinder(info: ModuleInfo): OffsetFinder {
  const pairsIn = once((functionIndex: number) => pairs(info, functionIndex));
  return (functionIndex, offset) =>
    functionIndex >= info.signatures.length
      ? "helper"
      : (originalOffset(info, functionIndex, offset) ?? pairsIn(functionIndex).get(offset));
}
