// Tells which expressions a marker compiles, and which of their operands are constants.
import type { AnyNode, CallExpression } from "acorn";
import { MATH_ARITY, MATH_CONSTANTS } from "../rewrite/math.js";
import type { Scopes } from "../rewrite/scopes.js";
import {
  childrenOf,
  GLOBAL_OBJECT,
  isArithmetic,
  isBitwise,
  isOrdering,
  literalValue,
  propertyName,
  unwrapped,
} from "../rewrite/syntax.js";
import type { Leaf } from "./formula.js";

/** `x`, in `globalThis.x`. */
function memberOfGlobalObject(node: AnyNode, scopes: Scopes): string | undefined {
  if (node.type !== "MemberExpression" || node.optional) return undefined;
  const holder = unwrapped(node.object);
  const isGlobal = holder.type === "Identifier" && GLOBAL_OBJECT.test(globalName(holder, scopes) ?? "");
  return isGlobal ? propertyName(node) : undefined;
}

/** `Date` for `Date`, `(Date as any)` and `globalThis.Date`, unless the code has taken that name for itself. */
export function globalName(expression: AnyNode, scopes: Scopes): string | undefined {
  const node = unwrapped(expression);
  const name = node.type === "Identifier" ? node.name : memberOfGlobalObject(node, scopes);
  return name === undefined || scopes.bindingOf(name) ? undefined : name;
}

function memberOfMath(expression: AnyNode, scopes: Scopes): string | undefined {
  const node = unwrapped(expression);
  if (node.type !== "MemberExpression" || node.optional) return undefined;
  return globalName(node.object, scopes) === "Math" ? propertyName(node) : undefined;
}

export function mathName({ callee, optional }: CallExpression, scopes: Scopes): string | undefined {
  const name = optional ? undefined : memberOfMath(callee, scopes);
  return MATH_ARITY.has(name as string) ? name : undefined;
}

/** V8 hands a NaN's payload on through these, or they are uses. Any other function of `Math` may drop it, or give an ordinary number. */
const KEEPS_EXCEPTION: readonly string[] = "abs ceil floor round sign sqrt trunc clz32 imul sumPrecise".split(
  " ",
);

export function dropsException(name: string): boolean {
  return !KEEPS_EXCEPTION.includes(name);
}

export function isOperation(node: AnyNode, scopes: Scopes): boolean {
  if (node.type === "CallExpression") return mathName(node, scopes) !== undefined;
  if (node.type === "UnaryExpression")
    return node.operator === "~" || (node.operator === "-" && literalValue(node) === undefined);
  if (node.type !== "BinaryExpression") return false;
  return isArithmetic(node.operator) || isOrdering(node.operator) || isBitwise(node.operator);
}

export function isLogical(operator: string): boolean {
  return operator === "&&" || operator === "||" || operator === "??";
}

/** Whether it may be an element of an array. */
export function isElement(node: AnyNode): boolean {
  return node.type === "MemberExpression" && node.computed && !isText(node.property);
}

export function isText(node: AnyNode): boolean {
  return node.type === "TemplateLiteral" || (node.type === "Literal" && typeof node.value === "string");
}

export function constantLeaf(node: AnyNode, code: string, scopes: Scopes): Leaf | undefined {
  const quote = code.slice(node.start, node.end);
  const value = literalValue(node);
  if (typeof value === "number")
    return { text: value < 0 ? `(${value})` : `${value}`, quote: `${value}`, known: "ordinary" };
  if (typeof value === "string" && !/[\u2028\u2029]/.test(value))
    return { text: JSON.stringify(value), quote: JSON.stringify(value), known: "text" };
  const constant = memberOfMath(node, scopes);
  if (constant && MATH_CONSTANTS.includes(constant))
    return { text: `Math.${constant}`, quote: `Math.${constant}`, known: "ordinary" };
  if (quote === "Infinity" && !scopes.bindingOf(quote)) return { text: quote, quote, known: "ordinary" };
  return node.type === "ThisExpression" ? { text: quote, quote } : undefined;
}

const RUNS_CODE = /^(Call|New|Assignment|Update|Await|Yield|TaggedTemplate)Expression$|^SpreadElement$/;

/** Whether any part of the node past `offset` calls out or assigns. Getters and `Math` are trusted not to. */
export function mayRunCode(node: AnyNode, offset: number): boolean {
  return childrenOf(node).some((child) => {
    if (child.end <= offset) return false;
    const isMath =
      child.type === "CallExpression" &&
      (child.callee as { object?: { name?: string } }).object?.name === "Math";
    return (RUNS_CODE.test(child.type) && !isMath) || mayRunCode(child, offset);
  });
}
