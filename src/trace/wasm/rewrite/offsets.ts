// Leads a stack frame in a rewritten module back to the original. A frame stands at a call: either one of the
// module's own, which keep their order, or one to a helper, whose last argument is the site's number.
import { Reader, Unsupported } from "../binary/bytes.js";
import { CALL, I32_CONST, readInstruction } from "../binary/instructions.js";
import { type ModuleInfo, readModule, Section } from "../binary/module.js";
import type { CodeSite } from "./rewrite.js";

/** `call`, `call_indirect`, `call_ref`, and the tail call of each. */
const isCall = (opcode: number): boolean => opcode >= CALL && opcode <= CALL + 5;

function bodiesOf({ sections }: ModuleInfo): Reader[] {
  const reader = sections.find(({ id }) => id === Section.code)?.open();
  return reader?.vector(() => reader.sized()) ?? [];
}

/** Each call in a body: its offset, its callee if it is direct, and the latest `i32.const` before it. */
function* callsIn({ bytes, position, end }: Reader): Generator<[number, number, number]> {
  const reader = new Reader(bytes, position, end);
  const immediate = (start: number): number => new Reader(bytes, start + 1).integer();
  reader.vector(() => [reader.integer(), reader.valueType()]);
  for (let constantAt = 0; !reader.isDone; readInstruction(reader)) {
    const [start, opcode] = [reader.position, reader.peek()];
    if (opcode === I32_CONST) constantAt = start;
    if (isCall(opcode)) yield [start, opcode === CALL ? immediate(start) : -1, immediate(constantAt)];
  }
}

class Calls {
  #bodies: [original: Reader[], rewritten: Reader[]] | undefined;
  readonly #byFunction = new Map<number, Map<number, number>>();

  constructor(
    private readonly info: ModuleInfo,
    private readonly rewritten: Uint8Array,
    private readonly sites: readonly CodeSite[],
  ) {}

  bodiesAt(functionIndex: number): (Reader | undefined)[] {
    const { info } = this;
    this.#bodies ??= [bodiesOf(info), bodiesOf(readModule(this.rewritten))];
    return this.#bodies.map((bodies) => bodies[functionIndex - info.functionImports.length]);
  }

  #pair(functionIndex: number): Map<number, number> {
    const { info, sites } = this;
    const [before, after] = this.bodiesAt(functionIndex);
    const pairs = new Map<number, number>();
    if (!before || !after) return pairs;
    const own = callsIn(before);
    for (const [offset, callee, site] of callsIn(after))
      pairs.set(offset, callee >= info.signatures.length ? sites[site]?.offset : own.next().value?.[0]);
    return pairs;
  }

  in(functionIndex: number): Map<number, number> {
    const pairs = this.#byFunction.get(functionIndex) ?? this.#pair(functionIndex);
    this.#byFunction.set(functionIndex, pairs);
    return pairs;
  }
}

const callsByModule = new WeakMap<ModuleInfo, Calls>();

export function noteRewritten(info: ModuleInfo, rewritten: Uint8Array, sites: readonly CodeSite[]): void {
  callsByModule.set(info, new Calls(info, rewritten, sites));
}

/** A function's original body, then its rewritten one. */
export function bodiesAt(info: ModuleInfo, functionIndex: number): (Reader | undefined)[] {
  return callsByModule.get(info)?.bodiesAt(functionIndex) ?? [];
}

/**
 * Both offsets count from the start of the module. Gives `undefined` for a frame that is at no call of this
 * module's own functions, such as a helper's or another module's.
 */
export function originalOffset(info: ModuleInfo, functionIndex: number, offset: number): number | undefined {
  try {
    return callsByModule.get(info)?.in(functionIndex).get(offset);
  } catch (error) {
    // The caller of `traceWasm` owns the rewritten bytes, and may have reused them.
    if (error instanceof Unsupported) return undefined;
    throw error;
  }
}
