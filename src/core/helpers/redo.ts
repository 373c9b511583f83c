// The slow path of compiled operators. See `src/markers/slow-path.ts` for the code that calls it.

import { type Carrier, carrierOf } from "../carriers/choice.js";
import { type Failure, payloadFor } from "../carriers/convert.js";
import { isBox, occurrenceOfObject } from "../carriers/deferred-object.js";
import { holdsNaN, type Payload, payloadInCell, payloadOfNumber, payloadOfSlot } from "../carriers/slots.js";
import { describe, typedArrayName } from "../engine/describe.js";
import { isObject } from "../engine/values.js";
import { recordForSlot } from "../exceptions/define.js";
import { heldException, payloadException } from "../exceptions/resolve.js";
import type { Boundary } from "../exceptions/stack.js";
import { freshException, freshOccurrence } from "./failure.js";
import { fails, failsAmong } from "./operations.js";
import { OPERATORS, type Operation, operationOf, toPrimitive } from "./steps.js";

/** What becomes of a failure. */
export interface Policy {
  /** What it is deferred in. Without one, it is raised. */
  readonly carrier?: Carrier;
  /** Joins the failures that meet in a step. Without it, the first goes on. */
  readonly collect?: (failures: readonly Failure[]) => Failure;
}

interface Operand {
  /** Among the step's own, in which a spread counts as one. */
  readonly position: number;
  readonly value: unknown;
  readonly failure: Failure | undefined;
}

const isText = (value: unknown): boolean => typeof value === "string";

/** Reading a result from a float array keeps the fast path's own result unboxed. */
const numberCell = /* @__PURE__ */ new Float64Array(1);

/** `places` count through the operands, and on through the results of earlier steps. */
function step(this: Redo, symbol: string, quotes: string, ...places: number[]): Redo {
  this.take(symbol, quotes, places);
  return this;
}

/** One formula, taken again step by step. A NaN is held as its payload, so that no engine can drop it. */
export class Redo {
  /** Holds the latest step's result. */
  declare cell: ArrayLike<unknown>;
  readonly step: typeof step = step;
  readonly #payloads: (Payload | undefined)[] = [];
  readonly #target: unknown;

  /** `kinds` has a letter for each operand: a value, a spread, or an element, which its array and index follow. */
  constructor(
    private readonly policy: Policy,
    private readonly kinds: string,
    private readonly values: unknown[],
    private readonly boundary: Boundary = step,
  ) {
    let next = 0;
    for (let i = 0; i < kinds.length; i++) {
      const value = values[next++];
      if (kinds[i] === "e") {
        const [array, index] = [values[next++], values[next++] as number];
        if (value !== value && holdsNaN(array, index)) this.#payloads[i] = payloadOfSlot(array, index);
      }
      values[i] = value;
    }
    this.#target = values[next];
    values.length = kinds.length;
  }

  take(symbol: string, quotes: string, places: number[]): unknown {
    const compute = OPERATORS[symbol]?.compute;
    const a = this.values[places[0]] as number;
    const b = this.values[places[places.length - 1]] as number;
    // Text, BigInt and infinities come here with nothing wrong, and should leave quickly.
    const areAlike = typeof a === typeof b && (typeof a === "number" || typeof a === "bigint");
    const isJoin =
      symbol === "+" && (typeof a === "string" || typeof b === "string") && !isObject(a) && !isObject(b);
    if (compute && places.length === compute.length && (areAlike || isJoin) && a === a && b === b) {
      const result = compute(a, b);
      if (typeof result !== "number" || !fails(result, a, b)) return this.#yield(result);
    }
    return this.#judge(symbol, quotes, places);
  }

  #operandsAt(places: readonly number[], { compute, isVariadic }: Operation): Operand[] {
    const operands: Operand[] = [];
    const add = (position: number, value: unknown, payload?: Payload): void => {
      const failure =
        value === value ? occurrenceOfObject(value) : (payload ?? payloadOfNumber(value as number));
      operands.push({ position, value, failure });
    };
    for (const [position, place] of places.entries()) {
      if (this.kinds[place] !== "s") add(position, this.values[place], this.#payloads[place]);
      else for (const item of this.values[place] as unknown[]) add(position, item);
    }
    while (operands.length < compute.length) add(-1, undefined);
    return isVariadic ? operands : operands.slice(0, compute.length);
  }

  #raise(failure: Failure, { name: operation }: Operation): never {
    const use = { boundary: this.boundary, operation };
    throw "bits" in failure ? payloadException(failure, use) : heldException(failure, use);
  }

  /** Refuses an operand that is no number, and would become a NaN. */
  #assertNumeric(
    operands: readonly Operand[],
    primitives: readonly unknown[],
    symbol: string,
    quotes: string,
  ): void {
    const odd = primitives.findIndex(
      (value, i) => !operands[i].failure && typeof value !== "bigint" && Number.isNaN(+(value as number)),
    );
    if (odd < 0) return;
    const { position, value } = operands[odd];
    const quote =
      quotes.split("\n")[position] || `operand ${odd + 1} of ${symbol in Math ? "Math." : ""}${symbol}`;
    const error = new TypeError(`${quote} is ${describe(value)}, not a number`);
    Error.captureStackTrace?.(error, this.boundary);
    throw error;
  }

  #judge(symbol: string, quotes: string, places: number[]): unknown {
    const operation = operationOf(symbol);
    const { consumes, takesText, compute } = operation;
    const carrier = consumes ? undefined : this.policy.carrier;
    const operands = this.#operandsAt(places, operation);
    const failed = operands.filter(({ failure }) => failure);
    // A stand-in for any value is no number, and goes on only under its own carrier.
    const stopped = failed.find(
      ({ value }) => !carrier || (typeof value === "function" && carrier !== "object"),
    );
    if (stopped) this.#raise(stopped.failure as Failure, operation);

    const hint = takesText === "some" ? "default" : "number";
    const primitives = operands.map(({ value, failure }) => (failure ? NaN : toPrimitive(value, hint)));
    if (!takesText || !primitives[takesText](isText))
      this.#assertNumeric(operands, primitives, symbol, quotes);
    else if (failed.length > 0) this.#raise(failed[0].failure as Failure, operation);

    const result = compute(...(primitives as number[]));
    if (failed.length > 0) return this.#handOn(failed, carrier as Carrier);
    // An infinity stands unless finite numbers made it. A NaN never does.
    const hasFailed =
      typeof result === "number" &&
      failsAmong(
        result,
        operands.map(({ value }) => value as number),
      );
    return hasFailed ? this.#fail(operation, primitives.map(Number), result, carrier) : this.#yield(result);
  }

  #handOn(failed: readonly Operand[], carrier: Carrier): unknown {
    const { collect } = this.policy;
    const [first] = failed;
    const kept = collect ? failed : [first];
    const failures = kept.map(({ failure }) => failure as Failure);
    const failure = collect && kept.length > 1 ? collect(failures) : failures[0];
    // A box stays one, unless it is bound for a float array.
    const keepsBox =
      kept.some(({ value }) => isBox(value)) && !typedArrayName(this.#target)?.startsWith("Float");
    if (carrier === "number" && !keepsBox) return this.#yield(NaN, payloadFor(failure));
    const wanted = carrier === "object" ? carrier : "boxed";
    const isAsWanted = wanted === "object" ? typeof first.value === "function" : isBox(first.value);
    return this.#yield(isAsWanted && failure === first.failure ? first.value : carrierOf(failure, wanted));
  }

  #fail({ name: operation }: Operation, operands: number[], result: number, carrier?: Carrier): unknown {
    const { boundary } = this;
    if (!carrier) throw freshException(operation, operands, result, { boundary, operation });
    const { kind, details, context } = freshOccurrence(operation, operands, result, boundary);
    if (carrier !== "number") return this.#yield(carrierOf({ kind, details, context }, carrier));
    recordForSlot(kind, details, context, typedArrayName(this.#target) === "Float32Array");
    return this.#yield(NaN, payloadInCell());
  }

  #yield(value: unknown, payload?: Payload): unknown {
    const place = this.values.push(value) - 1;
    if (payload) {
      this.#payloads[place] = payload;
      this.cell = new Float64Array(BigUint64Array.of(payload.bits).buffer);
    } else if (typeof value === "number") {
      numberCell[0] = value;
      this.cell = numberCell;
    } else {
      this.cell = [value];
    }
    return value;
  }
}

/** Takes a whole formula, whose words are the letters of its operands and its steps, and gives the result's cell. */
export function runPostfix(
  policy: Policy,
  formula: string,
  values: unknown[],
  boundary: Boundary,
): ArrayLike<unknown> {
  const words = formula.split(" ");
  const isOperand = (word: string): boolean => /^[ves]$/.test(word);
  const kinds = words.filter(isOperand).join("");
  const redo = new Redo(policy, kinds, values, boundary);
  const waiting: number[] = [];
  let [nextOperand, nextResult] = [0, kinds.length];
  for (const word of words) {
    if (isOperand(word)) {
      waiting.push(nextOperand++);
    } else {
      const [, count, symbol] = /(\d*)(.*)/.exec(word) as string[];
      redo.take(symbol, "", waiting.splice(waiting.length - Number(count || 2)));
      waiting.push(nextResult++);
    }
  }
  return redo.cell;
}
