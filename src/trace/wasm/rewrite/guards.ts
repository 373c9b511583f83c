// Finds the range check that LLVM puts around a float-to-integer conversion that would trap. No NaN gets past
// it, so the tracer tests there. It reads `abs(x) < 2 ** 31 ? trunc(x) : INT_MIN`, or if unsigned, `x < 2 **
// 32 & x >= 0 ? trunc(x) : 0`.
import { Reader } from "../binary/bytes.js";
import { type Arithmetic, F32, IF, LOCAL_GET, LOCAL_SET, LOCAL_TEE } from "../binary/instructions.js";

/** In instructions. Unoptimised code passes every value through a local. */
export const LOOK_BACK = 32;
/** How far before the comparison the value and the limit are loaded. */
const OPERAND_REACH = 8;

const [BR_IF, I32_AND] = [0x0d, 0x71];
const NARROW = { constant: 0x43, abs: 0x8b, less: 0x5d, atLeast: 0x60 };
const WIDE = { constant: 0x44, abs: 0x99, less: 0x63, atLeast: 0x66 };

export interface Guard {
  /** Where the comparison with the limit stands. */
  readonly start: number;
  /** Holds the value there. */
  readonly local: number;
}

/** `starts` are those of the instructions before the conversion. */
export function findGuard(
  bytes: Uint8Array,
  starts: readonly number[],
  conversion: Arithmetic,
): Guard | undefined {
  const { name, prefix, shape } = conversion;
  const last = starts[starts.length - 1];
  if (prefix !== 0 || bytes[last] !== LOCAL_GET) return undefined;
  const opcodes = shape.valueType === F32 ? NARROW : WIDE;
  const comparison = starts.findLastIndex((start) => bytes[start] === opcodes.less);
  if (comparison < 0) return undefined;

  const indexAt = (start: number): number => new Reader(bytes, start + 1).integer();
  const local = indexAt(last);
  const before = starts.slice(Math.max(0, comparison - OPERAND_REACH), comparison);
  const after = starts.slice(comparison + 1);
  const has = (part: number[], opcode: number): boolean => part.some((start) => bytes[start] === opcode);
  const accesses = (part: number[], ...kinds: number[]): boolean =>
    part.some((start) => kinds.includes(bytes[start]) && indexAt(start) === local);

  const isSigned = name.endsWith("s");
  const limit = 2 ** ((name.startsWith("i32") ? 32 : 64) - Number(isSigned));
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const isLimit = (start: number): boolean =>
    bytes[start] === opcodes.constant &&
    (opcodes === NARROW ? view.getFloat32(start + 1, true) : view.getFloat64(start + 1, true)) === limit;

  const isGuard =
    before.some(isLimit) &&
    accesses(before, LOCAL_GET, LOCAL_TEE) &&
    !accesses(after, LOCAL_SET, LOCAL_TEE) &&
    after.filter((start) => bytes[start] === IF || bytes[start] === BR_IF).length === 1 &&
    (isSigned
      ? has(before, opcodes.abs)
      : has([...before, ...after], opcodes.atLeast) && has(after, I32_AND));
  return isGuard ? { start: starts[comparison], local } : undefined;
}
