// Writes the code that passes tags along in a vector. It stands inline, since a call would spill a kernel's
// registers.
import type { Writer } from "../binary/bytes.js";
import { I32_CONST, LOCAL_GET, LOCAL_SET, LOCAL_TEE, V128 } from "../binary/instructions.js";
import { tagTest } from "../tracer-module.js";
import type { NewLocals } from "./locals.js";
import { constant, writeOperation } from "./passing.js";
import type { Step } from "./steps.js";

// biome-ignore format: a table
const OPCODES = {
  32: { splat: 0x11, add: 0xae, greater: 0x3b, equal: 0x41, unequal: 0x42, shiftRight: 0xad },
  64: { splat: 0x12, add: 0xce, greater: 0xd9, equal: 0x47, unequal: 0x48, shiftRight: 0xcd },
};
const [AND, AND_NOT, OR, SELECT, BITMASK] = [0x4e, 0x4f, 0x50, 0x52, 0xa4];

const simd = (opcode: number): number[] => (opcode < 0x80 ? [0xfd, opcode] : [0xfd, opcode, 1]);

/** Each takes a vector, and leaves a mask. */
type Tests = Record<"isTagged" | "payloadOnly" | "isNumber" | "isNaN", number[]>;

function testsFor(width: 32 | 64): Tests {
  const { mask, head, tagBits, payloadWidth } = tagTest(width);
  const { splat, add, greater, equal, unequal, shiftRight } = OPCODES[width];
  const withEach = (value: bigint, opcode: number): number[] => [
    ...constant(width, value),
    ...simd(splat),
    ...simd(opcode),
  ];
  // The sum takes tagged values to the top of the signed range, so that one comparison finds them.
  const floor = 2n ** BigInt(width - 1) - 1n - tagBits;
  return {
    isTagged: [...withEach(mask | tagBits, AND), ...withEach(floor - head, add), ...withEach(floor, greater)],
    payloadOnly: [I32_CONST, width - payloadWidth, ...simd(shiftRight)],
    isNumber: simd(equal),
    isNaN: simd(unequal),
  };
}

const knownTests = new Map<number, Tests>();

export class LaneWriter {
  readonly #tests: Tests;

  constructor(
    private readonly code: Writer,
    private readonly locals: NewLocals,
    private readonly saved: ReadonlyMap<Step, readonly number[]>,
    private readonly root: Step,
  ) {
    const width = root.arithmetic.shape.name === "f32x4" ? 32 : 64;
    this.#tests = knownTests.get(width) ?? testsFor(width);
    knownTests.set(width, this.#tests);
  }

  #get(...locals: number[]): Writer {
    for (const local of locals) this.code.byte(LOCAL_GET).integer(local);
    return this.code;
  }

  #input(step: Step, position: number): number {
    return (this.saved.get(step) as number[])[position];
  }

  #inputs(step: Step): number[] {
    return step.operands.flatMap((operand, i) => (operand ? this.#inputs(operand) : this.#input(step, i)));
  }

  /** The input that the rest is added to. */
  #accumulator(step: Step): number | undefined {
    if (!/add$|sub$/.test(step.arithmetic.name)) return undefined;
    const outside = step.operands.lastIndexOf(undefined);
    if (outside >= 0) return this.#input(step, outside);
    return step.operands
      .map((operand) => this.#accumulator(operand as Step))
      .find((local) => local !== undefined);
  }

  /** The sets of inputs to take tags from, in turn. In a flood a sum has its tag already, and that is quick to see. */
  get attempts(): number[][] {
    const [inputs, accumulator] = [this.#inputs(this.root), this.#accumulator(this.root)];
    return accumulator === undefined || inputs.length < 3 ? [inputs] : [[accumulator], inputs];
  }

  /** Adds the lanes in which a step makes a NaN to the mask on the stack. Returns a local with its value. */
  #addBirths(step: Step): number {
    const operands = step.operands.map((operand, i) =>
      operand ? this.#addBirths(operand) : this.#input(step, i),
    );
    const value = this.locals.take(V128);
    writeOperation(this.#get(...operands), step.arithmetic);
    this.code.byte(LOCAL_TEE).integer(value);
    this.#get(value).bytes(this.#tests.isNaN);
    for (const [i, operand] of operands.entries()) {
      this.#get(operand, operand).bytes(this.#tests.isNumber).bytes(simd(AND));
      if (step.operands[i]) this.locals.release(operand);
    }
    this.code.bytes(simd(OR));
    return value;
  }

  /**
   * Gives each NaN lane of `result` the first tag among `inputs`, and leaves whether more must be done: a lane had
   * no tag to take, or a step made a NaN of its own.
   */
  passOn(inputs: readonly number[], result: number): void {
    const { code, locals } = this;
    const { isTagged, isNaN: findNaNs, payloadOnly } = this.#tests;
    const [carrier, nanLanes] = [locals.take(V128), locals.take(V128)];
    const [last, ...earlier] = inputs.toReversed();
    this.#get(last).byte(LOCAL_SET).integer(carrier);
    for (const input of earlier)
      this.#get(input, carrier, input).bytes(isTagged).bytes(simd(SELECT)).byte(LOCAL_SET).integer(carrier);
    this.#get(result, result).bytes(findNaNs).byte(LOCAL_TEE).integer(nanLanes);
    this.#get(carrier).bytes(isTagged).bytes(simd(AND_NOT));
    // The root makes no NaN in a lane where an input is one.
    for (const operand of this.root.operands) if (operand) locals.release(this.#addBirths(operand));
    code.bytes(simd(BITMASK));
    this.#get(carrier, result, nanLanes).bytes(payloadOnly).bytes(simd(SELECT));
    code.byte(LOCAL_SET).integer(result);
    locals.release(carrier);
    locals.release(nanLanes);
  }
}
