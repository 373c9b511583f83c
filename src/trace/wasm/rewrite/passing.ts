// Writes the code that passes a tagged NaN along without the tracer. It gives what the tracer would: the
// first tagged operand's payload, quiet, under the result's sign.
import type { Writer } from "../binary/bytes.js";
import {
  type Arithmetic,
  END,
  F32,
  IF,
  LOCAL_GET,
  NO_RESULT,
  RETURN,
  type Shape,
} from "../binary/instructions.js";
import { tagTest } from "../tracer-module.js";

// biome-ignore format: a table
const SCALAR = {
  32: { constant: 0x41, toBits: 0xbc, fromBits: 0xbe, and: 0x71, or: 0x72, equal: 0x46, isZero: 0x45, copySign: 0x98 },
  64: { constant: 0x42, toBits: 0xbd, fromBits: 0xbf, and: 0x83, or: 0x84, equal: 0x51, isZero: 0x50, copySign: 0xa6 },
};
const I32_GREATER = 0x4b;

export function writeOperation(code: Writer, { prefix, code: opcode }: Arithmetic): void {
  if (prefix) code.byte(prefix).integer(opcode);
  else code.byte(opcode);
}

/** An `i32.const` or `i64.const` that is not negative. */
export function constant(width: 32 | 64, value: bigint): number[] {
  const bytes = [SCALAR[width].constant];
  let rest = value;
  for (; rest >= 0x40n; rest >>= 7n) bytes.push(Number(rest & 0x7fn) | 0x80);
  return [...bytes, Number(rest)];
}

/** For a helper, whose locals' indices take one byte. */
export function returnIfTagged(code: Writer, shape: Shape, operand: number, result: number): void {
  const width = shape.valueType === F32 ? 32 : 64;
  const { toBits, fromBits, and, or, equal, isZero, copySign } = SCALAR[width];
  const { mask, head, tagBits, payloadWidth } = tagTest(width);
  const bits = [LOCAL_GET, operand, toBits];
  code.bytes([...bits, ...constant(width, mask), and, ...constant(width, head), equal]);
  code.bytes([...bits, ...constant(width, tagBits), and, isZero, I32_GREATER, IF, NO_RESULT]);
  code.bytes([...bits, ...constant(width, 1n << BigInt(payloadWidth)), or, fromBits]);
  code.bytes([LOCAL_GET, result, copySign, RETURN, END]);
}
