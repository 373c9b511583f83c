// Which syntax the tracer takes for an operation.
import type { AnyNode, CallExpression } from "acorn";
import { isArithmetic, literalValue, propertyName } from "../../rewrite/syntax.js";

const PARSERS: readonly string[] = ["parseFloat", "parseInt"];
/** Fixed, not read from this engine's `Math`: the code may run on another. */
const MATH: readonly string[] =
  `abs acos acosh asin asinh atan atan2 atanh cbrt ceil cos cosh exp expm1 f16round
  floor fround hypot log log10 log1p log2 max min pow round sign sin sinh sqrt sumPrecise tan tanh trunc`.split(
    /\s+/,
  );

/** The built-in that a call seems to name. A bare `sqrt` counts too; the runtime checks what it really was. */
export function builtInName({ callee, optional }: CallExpression): string | undefined {
  if (optional) return undefined;
  if (callee.type === "Identifier") {
    if (MATH.includes(callee.name)) return `Math.${callee.name}`;
    return callee.name === "Number" || PARSERS.includes(callee.name) ? callee.name : undefined;
  }
  if (callee.type !== "MemberExpression" || callee.optional || callee.object.type !== "Identifier")
    return undefined;
  const { object } = callee;
  const name = propertyName(callee);
  if (object.name === "Math" && MATH.includes(name as string)) return `Math.${name}`;
  return object.name === "Number" && PARSERS.includes(name as string) ? (name as string) : undefined;
}

/** Whether the node is an operation that can join others in one checked expression. */
export function isOperation(node: AnyNode): boolean {
  if (node.type === "BinaryExpression") return isArithmetic(node.operator);
  if (node.type === "CallExpression") return builtInName(node) !== undefined;
  return node.type === "UnaryExpression" && isArithmetic(node.operator) && literalValue(node) === undefined;
}
