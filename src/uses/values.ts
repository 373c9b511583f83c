// Whether an expression's syntax lets it be a NaN, for the markers and the tracer alike. Each certainty saves a test.
import type { AnyNode } from "acorn";
import { isCounter, isSmall } from "../rewrite/counters.js";
import type { Scopes } from "../rewrite/scopes.js";
import { isArithmetic, isNamed, lastOf, literalValue, propertyName, unwrapped } from "../rewrite/syntax.js";
import { pathOf } from "./paths.js";

export const NEVER_NAN: RegExp =
  /^(Literal|TemplateLiteral|SpreadElement|PrivateIdentifier|JSX\w+|(Object|Array|Function|ArrowFunction|Class|New)Expression)$/;
const TESTS = /^((Number\.)?is(NaN|Finite|Integer|SafeInteger)|Array\.isArray|Object\.is)$/;

/** Whether text stands in plain sight: a string, a template, or a sum with one in it. */
export function isVisibleText(expression: AnyNode): boolean {
  const node = lastOf(expression);
  if (node.type === "ConditionalExpression")
    return isVisibleText(node.consequent) && isVisibleText(node.alternate);
  if (node.type === "BinaryExpression")
    return node.operator === "+" && (isVisibleText(node.right) || isVisibleText(node.left));
  return node.type === "TemplateLiteral" || typeof literalValue(node) === "string";
}

/** A loop's counter, or a little arithmetic on counters and constants, such as `3 * i + 1`. */
export function isFiniteIndex(expression: AnyNode, scopes: Scopes, depth = 4): boolean {
  const node = unwrapped(expression);
  if (node.type === "Identifier") return isCounter(node.name, scopes);
  // Compilers write each default parameter as a comparison of this.
  if (node.type === "MemberExpression")
    return (
      propertyName(node) === "length" && isNamed(node.object, "arguments") && !scopes.bindingOf("arguments")
    );
  if (node.type !== "BinaryExpression") return isSmall(literalValue(node));
  const operands = [node.left, node.right];
  return (
    depth > 0 && /^[-+*]$/.test(node.operator) && operands.every((x) => isFiniteIndex(x, scopes, depth - 1))
  );
}

export function isTest(node: AnyNode, scopes: Scopes): boolean {
  return node.type === "CallExpression" && TESTS.test(pathOf(node.callee, scopes) ?? "");
}

/** With `scopes` it knows more, such as a loop's counter, which takes longer to find out. */
export function mayBeNaN(expression: AnyNode, scopes?: Scopes): boolean {
  const node = unwrapped(expression);
  switch (node.type) {
    case "SpreadElement":
      return true;
    case "UnaryExpression":
      return /^[-+]$/.test(node.operator) && literalValue(node) === undefined;
    case "BinaryExpression":
      return isArithmetic(node.operator) && !(scopes && isFiniteIndex(node, scopes)) && !isVisibleText(node);
    case "ConditionalExpression":
      return mayBeNaN(node.consequent, scopes) || mayBeNaN(node.alternate, scopes);
    case "LogicalExpression":
      return mayBeNaN(node.right, scopes) || (node.operator !== "||" && mayBeNaN(node.left, scopes));
    case "AssignmentExpression":
      return node.operator !== "=" || mayBeNaN(node.right, scopes);
    default:
      return !NEVER_NAN.test(node.type) && !(scopes && (isFiniteIndex(node, scopes) || isTest(node, scopes)));
  }
}
