// What an expression's syntax tells of its value. Each certainty saves a test in the compiled code.
import type { AnyNode } from "acorn";
import type { Scopes } from "../rewrite/scopes.js";
import { childrenOf, lastOf, propertyName, unwrapped } from "../rewrite/syntax.js";
import { isFiniteIndex, isTest, isVisibleText, mayBeNaN } from "../uses/values.js";
import { carriesObjects, type Region } from "./region.js";
import { mathName } from "./syntax.js";

const TEXT_METHODS = /^(to(Fixed|Precision|Exponential|\w*String)|join|repeat|pad(Start|End)|stringify)$/;

/** The `"$"` of `sign = "$"`, anywhere in a parameter. */
function defaultIn(pattern: AnyNode, name: string): AnyNode[] {
  if (pattern.type !== "AssignmentPattern")
    return childrenOf(pattern).flatMap((part) => defaultIn(part, name));
  return pattern.left.type === "Identifier" && pattern.left.name === name
    ? [pattern.right]
    : defaultIn(pattern.left, name);
}

/** Whether it is text to a reader, as a variable that starts as a string is. The compiled code makes sure. */
export function isLikelyText(expression: AnyNode, scopes: Scopes): boolean {
  const node = lastOf(expression);
  if (node.type === "Identifier") {
    const { kind, source, scope } = scopes.bindingOf(node.name) ?? {};
    if (source) return kind !== "import" && isVisibleText(source);
    const parameters = scope && "params" in scope ? scope.params : [];
    return parameters.flatMap((parameter) => defaultIn(parameter, node.name)).some(isVisibleText);
  }
  if (node.type === "LogicalExpression") return isLikelyText(node.right, scopes);
  if (node.type === "BinaryExpression")
    return node.operator === "+" && (isLikelyText(node.right, scopes) || isLikelyText(node.left, scopes));
  if (node.type !== "CallExpression") return isVisibleText(node);
  const { callee } = node;
  if (callee.type === "Identifier") return callee.name === "String";
  return callee.type === "MemberExpression" && TEXT_METHODS.test(propertyName(callee) ?? "");
}

/** Whether it may be an array, a box or a deferred object. */
export function mayBeObject(expression: AnyNode, scopes: Scopes, region: Region): boolean {
  const node = unwrapped(expression);
  const isFormula =
    /^(Unary|Binary|Update)Expression$/.test(node.type) ||
    (node.type === "CallExpression" && mathName(node, scopes) !== undefined);
  if (isFormula)
    return (carriesObjects(region) || region.arithmetic?.mode === "deferring") && mayBeNaN(node, scopes);
  if (node.type === "ConditionalExpression")
    return mayBeObject(node.consequent, scopes, region) || mayBeObject(node.alternate, scopes, region);
  return !/Literal$/.test(node.type) && !isFiniteIndex(node, scopes) && !isTest(node, scopes);
}

/** Whether it may be an exception in either carrier, or a list with one in it. */
export function mayCarry(node: AnyNode, scopes: Scopes, region: Region): boolean {
  return mayBeNaN(node, scopes) || mayBeObject(node, scopes, region);
}

/** Whether `+` may take it for text. */
export function mayBeText(expression: AnyNode, scopes: Scopes): boolean {
  const node = unwrapped(expression);
  if (node.type === "BinaryExpression")
    return node.operator === "+" && (mayBeText(node.right, scopes) || mayBeText(node.left, scopes));
  if (node.type === "UnaryExpression") return node.operator === "typeof";
  if (node.type === "CallExpression") return mathName(node, scopes) === undefined;
  if (node.type === "Literal") return typeof node.value === "string";
  return node.type !== "UpdateExpression" && !isFiniteIndex(node, scopes);
}
