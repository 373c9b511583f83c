// The slow path of compiled operators. See `src/markers/slow-path.ts` for the code that calls it.

import { createDeferredObject, occurrenceOfObject } from "../carriers/deferred-object.js";
import { isSlot, type Payload, payloadOfNumber, payloadOfSlot } from "../carriers/slots.js";
import { describe, typedArrayName } from "../engine/describe.js";
import { isObject } from "../engine/values.js";
import { contextFor, recordForSlot } from "../exceptions/define.js";
import { exceptionOf, isException } from "../exceptions/inspect.js";
import { payloadException } from "../exceptions/resolve.js";
import type { Boundary } from "../exceptions/stack.js";
import { registry } from "../registry/registry.js";
import { failureKind, freshException } from "./failure.js";
import { f16round, fails, failsAmong, sumPrecise } from "./operations.js";

type Compute = (...operands: number[]) => unknown;

/** Each operator's helper, and what it does to primitives of any type. */
const OPERATORS: Record<string, [helper: string, compute: Compute] | undefined> = {
  "+": ["add", (a, b) => a + b],
  "-": ["sub", (a, b) => a - b],
  "*": ["mul", (a, b) => a * b],
  "/": ["div", (a, b) => a / b],
  "%": ["rem", (a, b) => a % b],
  "**": ["pow", (a, b) => a ** b],
  "++": ["add", (a) => ++a],
  "--": ["sub", (a) => --a],
  "<": ["lt", (a, b) => a < b],
  "<=": ["le", (a, b) => a <= b],
  ">": ["gt", (a, b) => a > b],
  ">=": ["ge", (a, b) => a >= b],
  "&": ["toInt32", (a, b) => a & b],
  "|": ["toInt32", (a, b) => a | b],
  "^": ["toInt32", (a, b) => a ^ b],
  "<<": ["toInt32", (a, b) => a << b],
  ">>": ["toInt32", (a, b) => a >> b],
  ">>>": ["toInt32", (a, b) => a >>> b],
  "~": ["toInt32", (a) => ~a],
  neg: ["neg", (a) => -a],
  numeric: ["add", (a) => -(-a)],
  text: ["text", (a) => a],
  f16round: ["f16round", (a) => f16round(a)],
  sumPrecise: ["sumPrecise", (...all) => sumPrecise(all)],
};

/** The language's ToPrimitive, done here so that an operand is converted once and its value can be seen. */
function toPrimitive(value: unknown, hint: string): unknown {
  if (!isObject(value)) return value;
  const convert = (value as { [Symbol.toPrimitive]?: (hint: string) => unknown })[Symbol.toPrimitive];
  // A Date's method does the ordinary conversion for any object.
  const primitive = convert
    ? convert.call(value, hint)
    : Date.prototype[Symbol.toPrimitive].call(value, "number");
  if (isObject(primitive)) throw new TypeError("Cannot convert object to primitive value");
  return primitive;
}

/** What becomes of a failure. */
export interface Policy {
  readonly defers: boolean;
  /** Given where it is to be a deferred object, not a NaN. */
  readonly objectOfPayload?: (payload: Payload, awaitable: boolean) => unknown;
}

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
        if (value !== value && isSlot(array, index) && Number.isNaN(array[index]))
          this.#payloads[i] = payloadOfSlot(array, index);
      }
      values[i] = value;
    }
    this.#target = values[next];
    values.length = kinds.length;
  }

  take(symbol: string, quotes: string, places: number[]): unknown {
    const operator = OPERATORS[symbol];
    const a = this.values[places[0]] as number;
    const b = this.values[places[places.length - 1]] as number;
    // Text, BigInt and infinities come here with nothing wrong, and should leave quickly.
    const areAlike = typeof a === typeof b && (typeof a === "number" || typeof a === "bigint");
    const isJoin =
      symbol === "+" && (typeof a === "string" || typeof b === "string") && !isObject(a) && !isObject(b);
    if (operator && places.length === operator[1].length && (areAlike || isJoin) && a === a && b === b) {
      const result = operator[1](a, b);
      if (typeof result !== "number" || !fails(result, a, b)) return this.#yield(result);
    }
    return this.#judge(symbol, quotes, places);
  }

  #judge(symbol: string, quotes: string, places: number[]): unknown {
    const [operation, compute] = OPERATORS[symbol] ?? [
      symbol,
      (Math as unknown as Record<string, Compute>)[symbol],
    ];
    const { boundary, policy } = this;
    const use = { boundary, operation };

    // Starting with null keeps this from becoming an array of doubles, which would drop payloads.
    const operands: unknown[] = [null];
    const positions: number[] = [];
    for (const [position, place] of places.entries()) {
      const value = this.values[place];
      if (this.kinds[place] !== "s") operands[positions.push(position) - 1] = value;
      else for (const item of value as unknown[]) operands[positions.push(position) - 1] = item;
    }
    operands.length = /^(m..|hypot|sumPrecise)$/.test(symbol) ? positions.length : compute.length;

    const payloadAt = (i: number): Payload =>
      this.#payloads[places[positions[i]]] ?? payloadOfNumber(operands[i] as number);
    const objects: unknown[] = [];
    const raiseAt = (i: number): never => {
      const operand = objects[i] ?? operands[i];
      throw operand === operand ? exceptionOf(operand, use) : payloadException(payloadAt(i), use);
    };
    const isOrdering = /^[lg][te]$/.test(operation);
    const defers = policy.defers && !isOrdering && operation !== "toInt32" && operation !== "text";
    // As a NaN would, a deferred object passes through the rest, unless it is joined to text.
    if (defers && policy.objectOfPayload)
      for (const [i, operand] of operands.entries())
        if (occurrenceOfObject(operand)) [objects[i], operands[i]] = [operand, NaN];
    const failed = operands.findIndex((operand) => (operand !== operand ? !defers : isException(operand)));
    if (failed >= 0) raiseAt(failed);

    const firstNaN = operands.findIndex((operand) => operand !== operand);
    const primitives = Array.from(operands, (operand) =>
      toPrimitive(operand, symbol === "+" ? "default" : "number"),
    );
    const isString = (value: unknown): boolean => typeof value === "string";
    if (symbol === "+" ? primitives.some(isString) : isOrdering && primitives.every(isString)) {
      if (firstNaN >= 0) raiseAt(firstNaN);
    } else {
      const odd = primitives.findIndex(
        (value, i) =>
          typeof operands[i] !== "number" && typeof value !== "bigint" && Number.isNaN(+(value as number)),
      );
      if (odd >= 0) {
        const quote =
          quotes.split("\n")[positions[odd]] ||
          `operand ${odd + 1} of ${symbol in Math ? "Math." : ""}${symbol}`;
        const error = new TypeError(`${quote} is ${describe(operands[odd])}, not a number`);
        Error.captureStackTrace?.(error, boundary);
        throw error;
      }
    }

    const result = compute(...(primitives as number[])) as number;
    // An object is awaitable, since an async function may return a NaN too.
    if (firstNaN >= 0 && policy.objectOfPayload)
      return this.#yield(objects[firstNaN] ?? policy.objectOfPayload(payloadAt(firstNaN), true));
    if (firstNaN >= 0) return this.#yield(NaN, payloadAt(firstNaN));
    // An infinity stands unless finite numbers made it. A NaN never does.
    if (typeof result !== "number" || !failsAmong(result, operands as number[])) return this.#yield(result);
    const numbers = primitives.map(Number);
    if (!defers) throw freshException(operation, numbers, result, use);
    const kind = failureKind(operation, numbers, result);
    const [details, context] = [{ operation, operands: numbers }, contextFor(kind, boundary)];
    if (policy.objectOfPayload) return this.#yield(createDeferredObject({ kind, details, context }, true));
    recordForSlot(kind, details, context, typedArrayName(this.#target) === "Float32Array");
    return this.#yield(NaN, payloadOfSlot(registry().core.float, 0));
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
