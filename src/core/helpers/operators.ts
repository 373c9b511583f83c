// The markers. Compiled code reaches its runtime through them, and gets published, so the members of
// `OperatorsRuntime` and `UsesRuntime`, and the `step` and `cell` of a `Redo`, may gain features but never change.
import { numbersKeepPayloads } from "../carriers/capabilities.js";
import { payloadOfObject } from "../carriers/convert.js";
import { occurrenceOfObject } from "../carriers/deferred-object.js";
import { type FloatArray, isSlot, type Payload, payloadOfNumber, payloadOfSlot } from "../carriers/slots.js";
import type { DeferredException } from "../exceptions/exception.js";
import { exceptionOf, isException } from "../exceptions/inspect.js";
import { observers, payloadException } from "../exceptions/resolve.js";
import type { Boundary } from "../exceptions/stack.js";
import { registry } from "../registry/registry.js";
import { compileAdvice } from "./advice.js";
import { listOperands } from "./failure.js";
import { type Policy, Redo, runPostfix } from "./redo.js";
import { storeBits } from "./store-bits.js";

export interface OperatorsRuntime {
  redo(kinds: string, ...values: unknown[]): Redo;
  /** The same in one call. See `compactSlowPath`. */
  run(formula: string, ...values: unknown[]): ArrayLike<unknown>;
  copy(array: unknown, index: number): FloatArray | false;
  list(values: Iterable<unknown>): unknown[];
  store(array: unknown, index: number, cell: Float64Array): unknown;
  /** Writes a deferred object, or an element's NaN, to a float array as bits. Returns true for anything else. */
  assign(array: unknown, index: unknown, source: unknown, from?: unknown, value?: unknown): boolean;
  is(value: unknown): boolean;
}

export interface UsesRuntime {
  /** Takes a NaN, and the element that it was read from. With no operation, the tracer does not hear of it. */
  raise(
    operation: string | undefined,
    value: unknown,
    array?: unknown,
    index?: unknown,
    boundary?: Boundary,
  ): never;
  /** Reports what `raise` threw. */
  warn(exception: DeferredException): void;
  /** False for a NaN that is no exception of the program's, whether or not the tracer has tagged it. */
  isDeferred(value: unknown, array?: unknown, index?: unknown): boolean;
}

const holdsNaN = (array: unknown, index: unknown): array is FloatArray =>
  isSlot(array, index) && Number.isNaN(array[index as number]);

function assign(array: unknown, index: unknown, source: unknown, from = index, value?: unknown): boolean {
  if (!isSlot(array, index)) return true;
  const payload = occurrenceOfObject(value)
    ? payloadOfObject(value)
    : holdsNaN(source, from) && payloadOfSlot(source, from as number);
  if (payload) storeBits(array, index as number, payload);
  return !payload;
}

export function operatorsRuntime(policy: Policy): OperatorsRuntime {
  function run(formula: string, ...values: unknown[]): ArrayLike<unknown> {
    return runPostfix(policy, formula, values, run);
  }
  return {
    // A proxy keeps a function from being inlined, which would cost the fast path its registers.
    redo: new Proxy((kinds: string, ...values: unknown[]) => new Redo(policy, kinds, values), {}),
    run: new Proxy(run, {}),
    copy: (array, index) => isSlot(array, index) && array.slice(index, index + 1),
    list: (values) => listOperands("Math", values as Iterable<number>),
    store: (array, index, cell) => assign(array, index, cell, 0),
    assign,
    is: isException,
  };
}

const payloadOf = (value: unknown, array: unknown, index: unknown): Payload =>
  holdsNaN(array, index) ? payloadOfSlot(array, index as number) : payloadOfNumber(value as number);

function raise(
  operation: string | undefined,
  value: unknown,
  array?: unknown,
  index?: unknown,
  boundary?: Boundary,
): never {
  const use = { boundary: boundary ?? raise, operation };
  throw value === value ? exceptionOf(value, use) : payloadException(payloadOf(value, array, index), use);
}

const cell = /* @__PURE__ */ new Float64Array(1);
const words = /* @__PURE__ */ new Int32Array(cell.buffer);
/** The sign, the exponent and the quiet bit. */
const BITS_ABOVE_PAYLOAD = 13;
let numbersAreExact: boolean | undefined;

export const usesRuntime: UsesRuntime = {
  raise,
  warn: (exception) => (observers.untagged ?? console.warn)(exception),
  isDeferred(value, array, index) {
    if (value === value) return isException(value);
    cell[0] = value as number;
    // A loop may bring a plain NaN on each pass.
    const isPlain = !(words[0] | (words[1] << BITS_ABOVE_PAYLOAD));
    if (array) numbersAreExact ??= numbersKeepPayloads();
    if (isPlain && (!array || numbersAreExact)) return false;
    const kind = registry().tags.leases.get(payloadOf(value, array, index).tag)?.kind;
    return !!kind && !kind.isTraced;
  },
};

/** Adds a marker to a namespace, where code that lists the helpers will not see it. */
export function withMarker<Marked>(namespace: object, owner: string, name: string, runtime?: object): Marked {
  function marker(): never {
    const error = new Error(`${owner}.${name}() has not been compiled. ${compileAdvice()}`);
    Error.captureStackTrace?.(error, marker);
    throw error;
  }
  return Object.defineProperty(namespace, name, { value: Object.assign(marker, runtime) }) as Marked;
}

export interface Markable<Options extends unknown[] = []> {
  /**
   * As the first statement of a block, function or module, makes its plain operators act as these helpers do.
   * It must be compiled, and throws otherwise.
   */
  readonly operators: (...options: Options) => void;
}
