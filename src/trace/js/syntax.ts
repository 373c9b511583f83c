// Which syntax the tracer takes for an operation.
import type { AnyNode, CallExpression } from "acorn";
import { MATH_ARITY } from "../../rewrite/math.js";
import { isArithmetic, literalValue, propertyName, unwrapped } from "../../rewrite/syntax.js";

const PARSERS: readonly string[] = ["parseFloat", "parseInt"];
const MATH: readonly string[] = [...MATH_ARITY.keys()].filter((name) => name !== "imul" && name !== "clz32");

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

function callsRedo(slowPath: AnyNode): boolean {
  const node = unwrapped(slowPath);
  if (node.type === "AssignmentExpression") return callsRedo(node.right);
  if (node.type === "CallExpression") return callsRedo(node.callee);
  if (node.type !== "MemberExpression") return false;
  const isChained = literalValue(node.property) === 0 || /^(cell|step)$/.test(propertyName(node) ?? "");
  return isChained ? callsRedo(node.object) : propertyName(node) === "redo";
}

/** Compiled operators, perhaps minified since. Their fast path makes NaNs only to throw them away. */
export function isCompiledFormula(node: AnyNode): boolean {
  if (node.type !== "ConditionalExpression") return false;
  return [node.alternate, node.consequent].some(
    (branch) => branch.type === "MemberExpression" && callsRedo(branch),
  );
}
