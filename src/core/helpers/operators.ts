// The markers. Compiled code reaches its runtime through them, and gets published, so what it calls (`redo`,
// `step`, `cell`, `copy`, `list` and `store`) may gain features but never change.
import { payloadOfSlot } from "../carriers/slots.js";
import { listOperands } from "./failure.js";
import { isSlot, Redo } from "./redo.js";
import { storeBits } from "./store-bits.js";

/** Adds the marker to a namespace of helpers, where code that lists the helpers will not see it. */
export function withOperators<Helpers extends object>(
  helpers: Helpers,
  mode: "checked" | "deferring",
): Helpers & Markable {
  function operators(): never {
    const error = new Error(
      `${mode}.operators() has not been compiled. Run Node with --import snan/operators, add the plugin ` +
        "snan/vite, snan/rollup, snan/esbuild or snan/webpack, or run `snan compile` on the built files",
    );
    Error.captureStackTrace?.(error, operators);
    throw error;
  }
  const value = Object.assign(operators, {
    // The proxy keeps it from being inlined, which would cost the fast path its registers.
    redo: new Proxy(
      (kinds: string, ...values: unknown[]) => new Redo(mode === "deferring", kinds, values),
      {},
    ),
    copy: (array: unknown, index: number) => isSlot(array, index) && array.slice(index, index + 1),
    list: (values: Iterable<number>) => listOperands("Math", values),
    store: (array: unknown, index: number, cell: Float64Array) =>
      isSlot(array, index) && storeBits(array, index, payloadOfSlot(cell, 0)),
  });
  return Object.defineProperty(helpers, "operators", { value }) as Helpers & Markable;
}

export interface Markable {
  /**
   * As the first statement of a block, function or module, makes its plain operators act as these helpers do.
   * It must be compiled, and throws otherwise.
   */
  readonly operators: () => void;
}
