// The slow paths of the `operators()` markers. The `step` and `cell` of a `Redo` are part of them.
import type { FloatArray } from "../carriers/slots.js";
import { collect } from "../collections/collection.js";
import { isException } from "../exceptions/inspect.js";
import { listOperands } from "../helpers/failure.js";
import { type Policy, Redo, runPostfix } from "../helpers/redo.js";
import { $copy, assign } from "./elements.js";

export interface OperatorsRuntime {
  redo(kinds: string, ...values: unknown[]): Redo;
  /** The same in one call. See `compactSlowPath`. */
  run(formula: string, ...values: unknown[]): ArrayLike<unknown>;
  copy(array: unknown, index: number): FloatArray | false;
  list(values: Iterable<unknown>): unknown[];
  store(array: unknown, index: number, cell: Float64Array): unknown;
  assign: typeof assign;
  is(value: unknown): boolean;
}

function operatorsRuntime(policy: Policy): OperatorsRuntime {
  function run(formula: string, ...values: unknown[]): ArrayLike<unknown> {
    return runPostfix(policy, formula, values, run);
  }
  return {
    // A proxy keeps a function from being inlined, which would cost the fast path its registers.
    redo: new Proxy((kinds: string, ...values: unknown[]) => new Redo(policy, kinds, values), {}),
    run: new Proxy(run, {}),
    copy: $copy,
    list: (values) => listOperands("Math", values as Iterable<number>),
    store: (array, index, cell) => assign(array, index, cell, 0),
    assign,
    is: isException,
  };
}

/** What compiled code needs of a namespace, without its helpers. */
interface Lean {
  readonly operators: OperatorsRuntime;
}

function deferringRuntime(collect?: Policy["collect"]): OperatorsRuntime {
  const [numbers, objects, boxes] = (["number", "object", "boxed"] as const).map((carrier) =>
    operatorsRuntime({ carrier, collect }),
  );
  return Object.assign(numbers, { objects, boxes });
}

export const $checked: Lean = { operators: /* @__PURE__ */ operatorsRuntime({}) };
export const $deferring: Lean = { operators: /* @__PURE__ */ deferringRuntime() };
export const $collecting: Lean = { operators: /* @__PURE__ */ deferringRuntime(collect) };
