// Instruments one function. An expression's inputs are copied to new locals on the way in, and its value is
// tested once. If that is NaN, the expression is computed again by helpers that tag as they go.
import { Reader, Writer } from "../binary/bytes.js";
import {
  type Arithmetic,
  CALL,
  DROP,
  END,
  I32_CONST,
  IF,
  LOCAL_GET,
  LOCAL_SET,
  LOCAL_TEE,
  NO_RESULT,
  V128,
} from "../binary/instructions.js";
import type { Signature } from "../binary/module.js";
import { findEdits, type Probe } from "./expressions.js";
import type { Renumber } from "./globals.js";
import { LaneWriter } from "./lanes.js";
import { NewLocals } from "./locals.js";
import { rootOf, type Step } from "./steps.js";

export interface BodyContext {
  readonly renumber: Renumber;
  /** The function that takes this operation's operands and a site. */
  helperFor(arithmetic: Arithmetic): number;
  /** Returns the new site's number. */
  addSite(offset: number, arithmetic: Arithmetic): number;
}

export interface Body {
  readonly bytes: Uint8Array;
  /** The offsets of the tests for NaN. */
  readonly rareBranches: readonly number[];
}

class Instrumenter {
  readonly code = new Writer();
  /** Where in `code` each added `if` stands. */
  readonly branches: number[] = [];
  /** The local that holds each of a step's outside operands. */
  readonly #saved = new Map<Step, number[]>();

  constructor(
    readonly locals: NewLocals,
    private readonly context: BodyContext,
  ) {}

  /** Leaves the stack as it was. */
  saveOperands(step: Step): void {
    const { operands, arithmetic } = step;
    const lowest = operands.indexOf(undefined);
    if (lowest < 0) return;
    const held = operands.map((_, i) => (i < lowest ? -1 : this.locals.take(arithmetic.shape.valueType)));
    for (let i = held.length - 1; i >= lowest; i--)
      this.code.byte(i > lowest ? LOCAL_SET : LOCAL_TEE).integer(held[i]);
    for (let i = lowest + 1; i < held.length; i++) {
      this.code.byte(LOCAL_GET).integer(held[i]);
      if (operands[i]) this.locals.release(held[i]);
    }
    this.#saved.set(step, held);
  }

  #recompute(step: Step): void {
    for (const [i, operand] of step.operands.entries()) {
      if (operand) {
        this.#recompute(operand);
        if (operand.local !== undefined) this.code.byte(LOCAL_TEE).integer(operand.local);
        continue;
      }
      const local = (this.#saved.get(step) as number[])[i];
      const setter = step.rereads?.[i];
      const isRedone = setter !== undefined && rootOf(setter) === rootOf(step);
      this.code.byte(LOCAL_GET).integer(isRedone ? (setter.local as number) : local);
      this.locals.release(local);
    }
    this.#callHelper(step.start, step.arithmetic);
  }

  #callHelper(offset: number, arithmetic: Arithmetic): void {
    this.code.byte(I32_CONST).integer(this.context.addSite(offset, arithmetic));
    this.code.byte(CALL).integer(this.context.helperFor(arithmetic));
  }

  #rareIf(): void {
    this.branches.push(this.code.length);
    this.code.byte(IF).byte(NO_RESULT);
  }

  probe(probe: Probe): void {
    const { offset, conversion, local, hasTwo } = probe;
    const { valueType, hasNaN } = conversion.shape;
    if (hasTwo) {
      const top = this.locals.take(valueType);
      this.code.byte(LOCAL_SET).integer(top);
      this.probe({ ...probe, hasTwo: false });
      this.probe({ ...probe, hasTwo: false, local: top });
      this.code.byte(LOCAL_GET).integer(top);
      this.locals.release(top);
      return;
    }
    const value = local ?? this.locals.take(valueType);
    this.code.byte(local === undefined ? LOCAL_TEE : LOCAL_GET).integer(value);
    this.code.byte(LOCAL_GET).integer(value).bytes(hasNaN);
    this.#rareIf();
    this.code.byte(LOCAL_GET).integer(value);
    this.#callHelper(offset, conversion);
    this.code.byte(DROP).byte(END);
    if (local !== undefined) return;
    this.code.byte(LOCAL_GET).integer(value);
    this.locals.release(value);
  }

  testResult(root: Step): void {
    const { valueType, hasNaN } = root.arithmetic.shape;
    const result = this.locals.take(valueType);
    this.code.byte(LOCAL_TEE).integer(result).byte(LOCAL_GET).integer(result).bytes(hasNaN);
    const lanes = valueType === V128 ? new LaneWriter(this.code, this.locals, this.#saved, root) : undefined;
    const attempts = lanes?.attempts ?? [];
    for (const [i, inputs] of attempts.entries()) {
      // The first has no hint, or V8 would spill for the helpers' sake on the way into it.
      if (i === 0) this.code.byte(IF).byte(NO_RESULT);
      else this.#rareIf();
      lanes?.passOn(inputs, result);
    }
    this.#rareIf();
    this.#recompute(root);
    this.code.byte(LOCAL_SET).integer(result).byte(END);
    this.code.bytes(attempts.map(() => END));
    this.code.byte(LOCAL_GET).integer(result);
    this.locals.release(result);
  }
}

export function instrumentBody(reader: Reader, { params, results }: Signature, context: BodyContext): Body {
  const { bytes } = reader;
  const original = reader.rest();
  const groupCount = reader.integer();
  const groupsStart = reader.position;
  let localCount = params.length;
  for (let group = 0; group < groupCount; group++) {
    localCount += reader.integer();
    reader.valueType();
  }
  const groups = bytes.subarray(groupsStart, reader.position);
  let copied = reader.position;
  const edits = findEdits(reader, results);
  if (edits.length === 0) return { bytes: original, rareBranches: [] };

  const instrumenter = new Instrumenter(new NewLocals(localCount), context);
  const { code, locals } = instrumenter;
  for (const edit of edits) {
    code.bytes(bytes.subarray(copied, edit.start));
    copied = edit.end;
    if ("conversion" in edit) {
      instrumenter.probe(edit);
      continue;
    }
    if (!edit.arithmetic) {
      code.byte(bytes[edit.start]).integer(context.renumber(new Reader(bytes, edit.start + 1).integer()));
      continue;
    }
    instrumenter.saveOperands(edit);
    code.bytes(bytes.subarray(edit.start, edit.end));
    if (!edit.parent) instrumenter.testResult(edit);
  }
  code.bytes(bytes.subarray(copied, reader.end));

  const body = new Writer().integer(groupCount + locals.types.length).bytes(groups);
  for (const type of locals.types) body.integer(1).byte(type);
  const rareBranches = instrumenter.branches.map((position) => body.length + position);
  return { bytes: body.bytes(code.written()).written(), rareBranches };
}
