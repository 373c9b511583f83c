// The unary plus tells V8 that the slow path gives a number, so the fast path's result stays unboxed.

import { deferFailure, deferFailureAmong, listOperands } from "./failure.js";
import { deferringAdd, deferringDiv, deferringMul, deferringSub } from "./four-operations.js";
import { type Arithmetic, arithmetic, fails, failsAmong, isOrdinary } from "./operations.js";

function createDeferring(): Arithmetic {
  return Object.freeze({
    add: deferringAdd,
    sub: deferringSub,
    mul: deferringMul,
    div: deferringDiv,
    ...arithmetic({
      unary: (name, compute) =>
        function helper(x) {
          const result = typeof x === "number" ? compute(x) : NaN;
          return fails(result, x, 0) ? +deferFailure(helper, name, result, x) : result;
        },
      binary: (name, compute) =>
        function helper(a, b) {
          const result = typeof a === "number" && typeof b === "number" ? compute(a, b) : NaN;
          return fails(result, a, b) ? +deferFailure(helper, name, result, a, b) : result;
        },
      ternary: (name, compute) =>
        function helper(a, b, c) {
          if (isOrdinary(a) && isOrdinary(b) && isOrdinary(c)) return compute(a, b, c);
          return +deferFailure(helper, name, NaN, a, b, c);
        },
      variadic: (name, compute) =>
        function helper(...operands) {
          const result = operands.every(isOrdinary) ? compute(...operands) : NaN;
          return failsAmong(result, operands) ? +deferFailureAmong(helper, name, result, operands) : result;
        },
      reduction: (name, compute) =>
        function helper(values) {
          const operands = listOperands(`deferring.${name}`, values);
          const result = operands.every(isOrdinary) ? compute(operands) : NaN;
          return failsAmong(result, operands) ? +deferFailureAmong(helper, name, result, operands) : result;
        },
    }),
  });
}

/** The same arithmetic as `checked`, but a failure is returned as a deferred number. */
export const deferring: Arithmetic = /* @__PURE__ */ createDeferring();
