// Finds the float expressions in a function's code: operations whose results feed straight into one another.
// A NaN anywhere in one reaches its root, so only roots need a test.
import type { Reader } from "./bytes.js";
import { type Arithmetic, GLOBAL_GET, GLOBAL_SET, readInstruction } from "./instructions.js";

/** Bounds the locals that one expression takes. */
const MAX_OPERATIONS = 24;

export interface Step {
  readonly start: number;
  readonly end: number;
  readonly arithmetic: Arithmetic;
  /** The step that makes each operand, or `undefined` where it comes from outside the expression. */
  readonly operands: readonly (Step | undefined)[];
  readonly size: number;
  isRoot: boolean;
}

export interface GlobalAccess {
  readonly start: number;
  readonly end: number;
  readonly arithmetic: undefined;
}

function takeOperands(stack: (Step | undefined)[], arithmetic: Arithmetic): Pick<Step, "operands" | "size"> {
  const operands: (Step | undefined)[] = [];
  let size = 1;
  for (let i = 0; i < arithmetic.arity; i++) {
    const source = stack.pop();
    const joins = source?.arithmetic.shape === arithmetic.shape && size + source.size <= MAX_OPERATIONS;
    operands.unshift(joins ? source : undefined);
    if (!joins) continue;
    source.isRoot = false;
    size += source.size;
  }
  return { operands, size };
}

/** Every instruction that the rewriter must touch, in order. */
export function findEdits(reader: Reader): (Step | GlobalAccess)[] {
  const edits: (Step | GlobalAccess)[] = [];
  /** The top of the operand stack, as far down as it is known. */
  let stack: (Step | undefined)[] = [];
  while (!reader.isDone) {
    const start = reader.position;
    const opcode = reader.peek();
    const { arithmetic, pops, pushes } = readInstruction(reader);
    if (arithmetic) {
      const { operands, size } = takeOperands(stack, arithmetic);
      const step = { start, end: reader.position, arithmetic, operands, size, isRoot: true };
      edits.push(step);
      stack.push(step);
      continue;
    }
    if (opcode === GLOBAL_GET || opcode === GLOBAL_SET)
      edits.push({ start, end: reader.position, arithmetic });
    if (pops < 0 && stack.length > 0) stack = [];
    for (let i = 0; i < pops; i++) stack.pop();
    if (pushes > 0) stack.push(undefined);
  }
  return edits;
}
