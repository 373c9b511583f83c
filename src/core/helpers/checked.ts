// Each guard ends its rare case in `throw`: returning a slow path's value would make V8 box every result.

import { failure, failureAmong, listOperands } from "./failure.js";
import { checkedAdd, checkedDiv, checkedMul, checkedSub } from "./four-operations.js";
import {
  type Arithmetic,
  arithmetic,
  type Binary,
  fails,
  failsAmong,
  isOrdinary,
  type Unary,
} from "./operations.js";

type Comparison = (a: number, b: number) => boolean;

export type Checked = Arithmetic &
  Readonly<Record<"lt" | "le" | "gt" | "ge", Comparison>> & {
    /** -1, 0 or 1, for sorting. The two zeros are equal. */
    readonly compare: Binary;
    /** `x | 0`. */
    readonly toInt32: Unary;
  };

function unary(name: string, compute: Unary): Unary {
  return function helper(x) {
    if (typeof x !== "number") throw failure(helper, name, NaN, x);
    const result = compute(x);
    if (fails(result, x, 0)) throw failure(helper, name, result, x);
    return result;
  };
}

function binary(name: string, compute: Binary): Binary {
  return function helper(a, b) {
    if (typeof a !== "number" || typeof b !== "number") throw failure(helper, name, NaN, a, b);
    const result = compute(a, b);
    if (fails(result, a, b)) throw failure(helper, name, result, a, b);
    return result;
  };
}

function comparison<Result>(name: string, compute: (a: number, b: number) => Result): typeof compute {
  return function helper(a, b) {
    if (!isOrdinary(a) || !isOrdinary(b)) throw failure(helper, name, NaN, a, b);
    return compute(a, b);
  };
}

function createChecked(): Checked {
  return Object.freeze({
    add: checkedAdd,
    sub: checkedSub,
    mul: checkedMul,
    div: checkedDiv,
    ...arithmetic({
      unary,
      binary,
      ternary: (name, compute) =>
        function helper(a, b, c) {
          if (!isOrdinary(a) || !isOrdinary(b) || !isOrdinary(c)) throw failure(helper, name, NaN, a, b, c);
          return compute(a, b, c);
        },
      variadic: (name, compute) =>
        function helper(...operands) {
          const result = operands.every(isOrdinary) ? compute(...operands) : NaN;
          if (failsAmong(result, operands)) throw failureAmong(helper, name, result, operands);
          return result;
        },
      reduction: (name, compute) =>
        function helper(values) {
          const operands = listOperands(`checked.${name}`, values);
          const result = operands.every(isOrdinary) ? compute(operands) : NaN;
          if (failsAmong(result, operands)) throw failureAmong(helper, name, result, operands);
          return result;
        },
    }),
    lt: comparison("lt", (a, b) => a < b),
    le: comparison("le", (a, b) => a <= b),
    gt: comparison("gt", (a, b) => a > b),
    ge: comparison("ge", (a, b) => a >= b),
    compare: comparison("compare", (a, b) => (a < b ? -1 : a > b ? 1 : 0)),
    toInt32: unary("toInt32", (x) => (x === x ? x | 0 : x)),
  });
}

/** Arithmetic that raises an operand's exception, or a new one, where the plain form gives NaN or overflows. */
export const checked: Checked = /* @__PURE__ */ createChecked();
