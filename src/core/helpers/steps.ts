// The steps that a formula is made of: what each computes, and how it takes its operands.
import { isObject } from "../engine/values.js";
import { f16round, sumPrecise } from "./operations.js";

type Compute = (...operands: number[]) => unknown;

export interface Operation {
  /** The helper whose rules it follows. */
  readonly name: string;
  /** What it does to primitives of any type. */
  readonly compute: Compute;
  /** Its result cannot be a NaN, so it raises under every marker. */
  readonly consumes?: true;
  /** When it takes its operands for text: if `some` of them is, or only if `every` one is. */
  readonly takesText?: "some" | "every";
  readonly isVariadic?: true;
}

const ordering = (name: string, compute: Compute): Operation => ({
  name,
  compute,
  consumes: true,
  takesText: "every",
});
const bitwise = (compute: Compute): Operation => ({ name: "toInt32", compute, consumes: true });
const variadic = (name: string, compute: Compute): Operation => ({ name, compute, isVariadic: true });

function operators(): Record<string, Operation | undefined> {
  return {
    "+": { name: "add", compute: (a, b) => a + b, takesText: "some" },
    "-": { name: "sub", compute: (a, b) => a - b },
    "*": { name: "mul", compute: (a, b) => a * b },
    "/": { name: "div", compute: (a, b) => a / b },
    "%": { name: "rem", compute: (a, b) => a % b },
    "**": { name: "pow", compute: (a, b) => a ** b },
    "++": { name: "add", compute: (a) => ++a },
    "--": { name: "sub", compute: (a) => --a },
    "<": ordering("lt", (a, b) => a < b),
    "<=": ordering("le", (a, b) => a <= b),
    ">": ordering("gt", (a, b) => a > b),
    ">=": ordering("ge", (a, b) => a >= b),
    "&": bitwise((a, b) => a & b),
    "|": bitwise((a, b) => a | b),
    "^": bitwise((a, b) => a ^ b),
    "<<": bitwise((a, b) => a << b),
    ">>": bitwise((a, b) => a >> b),
    ">>>": bitwise((a, b) => a >>> b),
    "~": bitwise((a) => ~a),
    neg: { name: "neg", compute: (a) => -a },
    numeric: { name: "add", compute: (a) => -(-a) },
    text: { name: "text", compute: (a) => a, consumes: true },
    f16round: { name: "f16round", compute: (a) => f16round(a) },
    min: variadic("min", (...all) => Math.min(...all)),
    max: variadic("max", (...all) => Math.max(...all)),
    hypot: variadic("hypot", (...all) => Math.hypot(...all)),
    sumPrecise: variadic("sumPrecise", (...all) => sumPrecise(all)),
  };
}

/** By symbol. Any other symbol is the name of a function of `Math`. */
export const OPERATORS: Readonly<Record<string, Operation | undefined>> = /* @__PURE__ */ operators();

export function operationOf(symbol: string): Operation {
  return OPERATORS[symbol] ?? { name: symbol, compute: (Math as unknown as Record<string, Compute>)[symbol] };
}

/** The language's ToPrimitive, done here so that an operand is converted once and its value can be seen. */
export function toPrimitive(value: unknown, hint: string): unknown {
  if (!isObject(value)) return value;
  const convert = (value as { [Symbol.toPrimitive]?: (hint: string) => unknown })[Symbol.toPrimitive];
  // A Date's method does the ordinary conversion for any object.
  const primitive = convert
    ? convert.call(value, hint)
    : Date.prototype[Symbol.toPrimitive].call(value, "number");
  if (isObject(primitive)) throw new TypeError("Cannot convert object to primitive value");
  return primitive;
}
