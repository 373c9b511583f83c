// A formula is a tree of steps over values that are already in hand. It becomes a fast path, which runs it bare
// and tests the result, and a slow path, which redoes it step by step with the helpers' rules:
//
//   a * b + c   =>   typeof a=="number"&&...&&($0=a*b+c)-$0>=0 ? $0 : redo("vvv",a,b,c).step("*",...).step("+",...).cell[0]

import type { AnyNode } from "acorn";
import { isSmall } from "../rewrite/counters.js";
import { isBitwise, isOrdering } from "../rewrite/syntax.js";

export interface Leaf {
  /** Can be evaluated any number of times. */
  readonly text: string;
  /** As the user wrote it. */
  readonly quote: string;
  /** Its syntax, unless the compiled code worked it out. */
  readonly node?: AnyNode;
  /** What is certain of it. An ordinary number is not NaN. */
  readonly known?: "number" | "ordinary" | "text";
  /** The array and index that may hold its bits. */
  readonly slot?: readonly [array: string, index: string];
  readonly isSpread?: true;
  /** Arithmetic gave it, so if it is an object, it is a box. */
  readonly isResult?: true;
}

export interface Step {
  /** An operator, `neg`, a name in `Math`, or one of `join`, `text` and `numeric`. */
  readonly operation: string;
  readonly operands: readonly Value[];
  /** Where a stack should point. */
  readonly offset: number;
  readonly quote: string;
  /** It has no fast path, as for a spread. */
  readonly isIrregular?: boolean;
}

export type Value = Leaf | Step;

export function isStep(value: Value): value is Step {
  return "operation" in value;
}

/** These can give a finite result for an infinite operand, and so hide an earlier step's failure. */
const HIDING = new Set("** pow exp expm1 atan atan2 tanh sign min max".split(" "));

function givesInteger(operation: string): boolean {
  return isBitwise(operation) || operation === "imul" || operation === "clz32";
}

/** Steps whose result cannot be a NaN, so that they raise under either marker. */
function consumesNaN(operation: string): boolean {
  return isOrdering(operation) || givesInteger(operation) || operation === "join" || operation === "text";
}

function hidesInfinity(operation: string, position: number): boolean {
  return HIDING.has(operation) || consumesNaN(operation) || (position === 1 && "/%".includes(operation));
}

function hidesNaN(operation: string, position: number): boolean {
  return consumesNaN(operation) || (position === 0 && (operation === "**" || operation === "pow"));
}

/** An index's arithmetic, such as `i + 1`. An infinite operand gives an infinity, which is no failure either. */
function cannotFail(operation: string, [a, b]: readonly Value[]): boolean {
  if (!/^[-+]+$/.test(operation) || isStep(a) || a.known !== "ordinary") return false;
  return b === undefined || (!isStep(b) && isSmall(Number(b.text)));
}

function bare(operation: string, operands: readonly string[]): string {
  const [a, b] = operands;
  if (operation === "text" || operation === "numeric") return a;
  if (operation === "neg") return `-${a}`;
  if (operation === "~") return `~${a}`;
  if (operation === "++" || operation === "--") return `${a}${operation[0]}1`;
  if (operation === "join") return `${a}+${b}`;
  // The spaces keep TypeScript from reading `a<b` as the start of type arguments.
  if (isOrdering(operation)) return `${a} ${operation} ${b}`;
  return /^\w/.test(operation) ? `Math.${operation}(${operands})` : `${a}${operation}${b}`;
}

export interface FastPath {
  /** All must hold, in this order, for `value` to be right. */
  readonly tests: readonly string[];
  readonly value: string;
}

/** `x - x >= 0` tests for a finite number in one branch. Most steps need none, since a failure carries on. */
export function fastPath(root: Step, takeTemporary: () => string): FastPath {
  const typeTests = new Set<string>();
  const valueTests = new Set<string>();

  function leaf({ text, known }: Leaf, operation: string, position: number): string {
    const takesAnyType = operation === "join" || operation === "text";
    if (known !== "number" && known !== "ordinary" && !takesAnyType)
      typeTests.add(`typeof ${text}=="number"`);
    if (known !== "ordinary" && known !== "text" && hidesNaN(operation, position))
      valueTests.add(`${text}===${text}`);
    return text;
  }

  function step({ operation, operands }: Step, mustBeFinite: boolean): string {
    const texts = operands.map((operand, position) => {
      if (!isStep(operand)) return leaf(operand, operation, position);
      const text = step(operand, hidesInfinity(operation, position));
      return /^[\w$]+$/.test(text) ? text : `(${text})`;
    });
    const text = bare(operation, texts);
    if (!mustBeFinite || cannotFail(operation, operands) || consumesNaN(operation) || operation === "numeric")
      return text;
    const result = takeTemporary();
    valueTests.add(`(${result}=${text})-${result}>=0`);
    return result;
  }

  const value = step(root, true);
  return { tests: [...typeTests, ...valueTests], value };
}
