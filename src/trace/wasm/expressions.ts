// Finds the float expressions in a function's code: operations whose results feed straight into one another.
// A NaN anywhere in one reaches its root, so only roots need a test.
import type { Reader } from "./bytes.js";
import { findGuard, LOOK_BACK } from "./guards.js";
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

/** A test that goes in at `start`, for the conversion to an integer at `offset`. */
export interface Conversion {
  readonly start: number;
  readonly end: number;
  readonly offset: number;
  readonly conversion: Arithmetic;
  /** The local that holds the value. Without one, the value tops the stack. */
  readonly local: number | undefined;
}

type Edit = Step | GlobalAccess | Conversion;

function addConversion(
  edits: Edit[],
  bytes: Uint8Array,
  starts: number[],
  offset: number,
  conversion: Arithmetic,
): void {
  const guard = findGuard(bytes, starts.slice(-LOOK_BACK), conversion);
  const start = guard?.start ?? offset;
  const index = edits.findLastIndex((edit) => edit.start < start) + 1;
  edits.splice(index, 0, { start, end: start, offset, conversion, local: guard?.local });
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
export function findEdits(reader: Reader): Edit[] {
  const edits: Edit[] = [];
  /** Where each instruction so far began. */
  const starts: number[] = [];
  /** The top of the operand stack, as far down as it is known. */
  let stack: (Step | undefined)[] = [];
  while (!reader.isDone) {
    const start = reader.position;
    const opcode = reader.peek();
    const { arithmetic, conversion, pops, pushes } = readInstruction(reader);
    if (conversion) addConversion(edits, reader.bytes, starts, start, conversion);
    starts.push(start);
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
