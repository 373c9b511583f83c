// Finds the float expressions in a function's code: operations whose results feed straight into one another.
// A NaN anywhere in one reaches its root, so only roots need a test.
import { Reader } from "../binary/bytes.js";
import {
  type Arithmetic,
  GLOBAL_GET,
  GLOBAL_SET,
  LOCAL_GET,
  LOCAL_TEE,
  readInstruction,
  V128,
} from "../binary/instructions.js";
import { findGuard, LOOK_BACK } from "./guards.js";
import { orderingProbes } from "./orderings.js";
import { type Access, type Step, splitAtAccesses } from "./steps.js";

/** Bounds the locals that one expression takes. */
const MAX_OPERATIONS = 24;

export interface GlobalAccess {
  readonly start: number;
  readonly end: number;
  readonly arithmetic: undefined;
}

/** A test that goes in at `start`, for the instruction at `offset`, which uses a NaN or guards against one. */
export interface Probe {
  readonly start: number;
  readonly end: number;
  readonly offset: number;
  readonly conversion: Arithmetic;
  /** The local that holds the value. Without one, the value tops the stack. */
  readonly local: number | undefined;
  /** The value below the top is tested too. */
  readonly hasTwo?: boolean;
}

type Edit = Step | GlobalAccess | Probe;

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

/** What is known of a value on the stack. */
type Value = Step | Access | undefined;

function takeOperands(stack: Value[], arithmetic: Arithmetic, start: number, end: number): Step {
  const operands: (Step | undefined)[] = Array(arithmetic.arity).fill(undefined);
  const step: Step = {
    start,
    end,
    arithmetic,
    operands,
    size: 1,
    parent: undefined,
    local: undefined,
    rereads: undefined,
  };
  for (let i = arithmetic.arity - 1; i >= 0; i--) {
    const value = stack.pop();
    if (!value) continue;
    if ("source" in value) {
      value.reader = step;
      step.rereads ??= [];
      step.rereads[i] = value.source;
    } else if (value.arithmetic.shape === arithmetic.shape && step.size + value.size <= MAX_OPERATIONS) {
      operands[i] = value;
      value.parent = step;
      step.size += value.size;
    }
  }
  return step;
}

/** Every instruction that the rewriter must touch, in order. */
export function findEdits(reader: Reader, results: readonly number[]): Edit[] {
  const edits: Edit[] = [];
  /** Where each instruction so far began. */
  const starts: number[] = [];
  /** The top of the operand stack, as far down as it is known. */
  let stack: Value[] = [];
  /** The step that last set each local, since the stack was last unknown. */
  const setters = new Map<number, Step>();
  const accesses: Access[] = [];

  /** Returns what a `local.get` or `local.tee` leaves on the stack. */
  function accessLocal(opcode: number, position: number): Value {
    const top = stack[stack.length - 1];
    // The code that passes a vector's tags along sets no locals.
    const isKept =
      opcode === LOCAL_TEE &&
      top &&
      "end" in top &&
      top.end === position &&
      top.arithmetic.shape.valueType !== V128;
    if (!isKept && setters.size === 0) return undefined;
    const local = new Reader(reader.bytes, position + 1).integer();
    const source = setters.get(local);
    const access = source && { position, source, reader: undefined };
    if (access) accesses.push(access);
    if (opcode === LOCAL_GET) return access;
    setters.delete(local);
    if (!isKept) return undefined;
    top.local = local;
    setters.set(local, top);
    return top;
  }

  while (!reader.isDone) {
    const start = reader.position;
    const opcode = reader.peek();
    const { arithmetic, conversion, pops, pushes } = readInstruction(reader);
    if (conversion) addConversion(edits, reader.bytes, starts, start, conversion);
    starts.push(start);
    if (arithmetic) {
      const step = takeOperands(stack, arithmetic, start, reader.position);
      edits.push(step);
      stack.push(step);
      continue;
    }
    if (opcode === GLOBAL_GET || opcode === GLOBAL_SET)
      edits.push({ start, end: reader.position, arithmetic });
    const value = opcode >= LOCAL_GET && opcode <= LOCAL_TEE ? accessLocal(opcode, start) : undefined;
    if (pops < 0 && stack.length > 0) stack = [];
    if (pops < 0 && setters.size > 0) setters.clear();
    for (let i = 0; i < pops; i++) stack.pop();
    if (pushes > 0) stack.push(value);
  }
  splitAtAccesses(accesses);
  const rangeChecks = edits.filter((edit) => "conversion" in edit && edit.start < edit.offset) as Probe[];
  const probes = orderingProbes(reader.bytes, starts, results).filter(
    ({ offset }) => !rangeChecks.some((check) => check.start <= offset && offset < check.offset),
  );
  // The sort is stable, so a probe comes before an edit that starts where it does.
  return probes.length > 0 ? [...probes, ...edits].sort((a, b) => a.start - b.start) : edits;
}
