// Writes the code that passes a tagged NaN along without the tracer. It gives what the tracer would: the first
// tagged operand's payload, quiet, under the result's sign.
import type { Writer } from "./bytes.js";
import type { Step } from "./expressions.js";
import {
  type Arithmetic,
  END,
  F32,
  I32_CONST,
  IF,
  LOCAL_GET,
  LOCAL_SET,
  LOCAL_TEE,
  NO_RESULT,
  RETURN,
  type Shape,
  V128,
} from "./instructions.js";
import type { NewLocals } from "./locals.js";
import { tagTest } from "./tracer-module.js";

// biome-ignore format: a table
const SCALAR = {
  32: { constant: 0x41, toBits: 0xbc, fromBits: 0xbe, and: 0x71, or: 0x72, equal: 0x46, isZero: 0x45, copySign: 0x98 },
  64: { constant: 0x42, toBits: 0xbd, fromBits: 0xbf, and: 0x83, or: 0x84, equal: 0x51, isZero: 0x50, copySign: 0xa6 },
};
// biome-ignore format: a table
const LANES = {
  32: { splat: 0x11, equal: 0x37, floatEqual: 0x41, floatUnequal: 0x42, shiftRight: 0xad },
  64: { splat: 0x12, equal: 0xd6, floatEqual: 0x47, floatUnequal: 0x48, shiftRight: 0xcd },
};
const [SIMD, AND, AND_NOT, OR, SELECT, ANY_TRUE] = [0xfd, 0x4e, 0x4f, 0x50, 0x52, 0x53];
const I32_GREATER = 0x4b;

export function writeOperation(code: Writer, { prefix, code: opcode }: Arithmetic): void {
  if (prefix) code.byte(prefix).integer(opcode);
  else code.byte(opcode);
}

/** An `i32.const` or `i64.const` that is not negative. */
function constant(width: 32 | 64, value: bigint): number[] {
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

const simd = (opcode: number): number[] => (opcode < 0x80 ? [SIMD, opcode] : [SIMD, opcode, 1]);

/** Each takes a vector, and leaves a mask of its lanes. */
function laneTests(width: 32 | 64): Record<"hasHead" | "lacksTag" | "payloadOnly", number[]> {
  const { mask, head, tagBits, payloadWidth } = tagTest(width);
  const { splat, equal, shiftRight } = LANES[width];
  const matches = (under: bigint, bits: bigint): number[] =>
    [constant(width, under), simd(splat), simd(AND), constant(width, bits), simd(splat), simd(equal)].flat();
  return {
    hasHead: matches(mask, head),
    lacksTag: matches(tagBits, 0n),
    payloadOnly: [I32_CONST, width - payloadWidth, ...simd(shiftRight)],
  };
}

const knownLaneTests = new Map<number, ReturnType<typeof laneTests>>();

/**
 * Gives each NaN lane of `result` an input's tag, and leaves whether the helpers must do it over: a lane had no
 * tag to take, or a step made a NaN of its own. It stands inline, since a call would spill a kernel's registers.
 */
export function passOnLanes(
  code: Writer,
  locals: NewLocals,
  root: Step,
  saved: ReadonlyMap<Step, readonly number[]>,
  result: number,
): void {
  const width = root.arithmetic.shape.name === "f32x4" ? 32 : 64;
  const tests = knownLaneTests.get(width) ?? laneTests(width);
  knownLaneTests.set(width, tests);
  const { floatEqual, floatUnequal } = LANES[width];
  const get = (local: number): Writer => code.byte(LOCAL_GET).integer(local);
  const apply = (opcode: number): Writer => code.byte(SIMD).integer(opcode);
  const compareWithItself = (local: number, opcode: number): Writer =>
    get(local).byte(LOCAL_GET).integer(local).byte(SIMD).integer(opcode);
  const inputsOf = (step: Step): number[] =>
    step.operands.flatMap((operand, i) => (operand ? inputsOf(operand) : (saved.get(step) as number[])[i]));

  /** Adds the lanes in which a step makes a NaN to the mask on the stack. Returns a local with its value. */
  function addBirths(step: Step): number {
    const operands = step.operands.map((operand, i) =>
      operand ? addBirths(operand) : (saved.get(step) as number[])[i],
    );
    const value = locals.take(V128);
    for (const operand of operands) get(operand);
    writeOperation(code, step.arithmetic);
    code.byte(LOCAL_SET).integer(value);
    compareWithItself(value, floatUnequal);
    for (const [i, operand] of operands.entries()) {
      compareWithItself(operand, floatEqual);
      apply(AND);
      if (step.operands[i]) locals.release(operand);
    }
    apply(OR);
    return value;
  }

  const [carrier, nanLanes] = [locals.take(V128), locals.take(V128)];
  const inputs = inputsOf(root);
  get(inputs.pop() as number)
    .byte(LOCAL_SET)
    .integer(carrier);
  for (const input of inputs.reverse()) {
    get(input);
    get(carrier);
    get(input).bytes(tests.hasHead);
    apply(SELECT).byte(LOCAL_SET).integer(carrier);
  }
  compareWithItself(result, floatUnequal).byte(LOCAL_TEE).integer(nanLanes);
  get(carrier).bytes(tests.hasHead);
  get(carrier).bytes(tests.lacksTag);
  apply(AND_NOT);
  apply(AND_NOT);
  // The root makes no NaN in a lane where an input is one.
  for (const operand of root.operands) if (operand) locals.release(addBirths(operand));
  apply(ANY_TRUE);

  get(carrier);
  get(result);
  get(nanLanes).bytes(tests.payloadOnly);
  apply(SELECT).byte(LOCAL_SET).integer(result);
  locals.release(carrier);
  locals.release(nanLanes);
}
