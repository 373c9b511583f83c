// Finds the uses that `checked.uses()` tests: where a number is ordered, or becomes an integer, text or a Date.
import type { AnyNode, AssignmentExpression, BinaryExpression, CallExpression } from "acorn";
import { isBitwise, isOrdering, skipTrivia, unwrapped } from "../../rewrite/syntax.js";
import { isVisibleText, mayBeNaN } from "../../uses/values.js";
import type { Region } from "../region.js";
import type { Surroundings } from "../surroundings.js";
import { dropsException, mathName } from "../syntax.js";
import { isLikelyText, mayBeText, mayCarry } from "../values.js";
import { visitCall } from "./calls.js";
import { hasWatchedMethod, visitChain } from "./chains.js";
import { compileUse, visitAsText, visitUsed } from "./checks.js";
import { visitJsx, visitMarkupCall, visitShowing } from "./markup.js";
import { visitPattern } from "./patterns.js";

/** Whether the operator looks at its operands, or would lose their exception. */
export function usesOperands(
  { left, right }: BinaryExpression | AssignmentExpression,
  operator: string,
  { scopes }: Surroundings,
  region: Region,
): boolean {
  const mayJoin = (value: AnyNode, other: AnyNode): boolean =>
    mayCarry(value, scopes, region) && mayBeText(other, scopes);
  if (operator === "+" && region.uses?.isStrict) return mayJoin(left, right) || mayJoin(right, left);
  if (operator === "+") return isLikelyText(left, scopes) || isLikelyText(right, scopes);
  const isUse = isOrdering(operator) || isBitwise(operator) || operator === "**";
  return isUse && (mayBeNaN(left, scopes) || mayBeNaN(right, scopes));
}

function visitBinary(around: Surroundings, region: Region, node: BinaryExpression): boolean {
  const { left, operator, right } = node;
  if (operator === "in" && left.type !== "PrivateIdentifier") {
    visitUsed(around, region, left, { operation: "in", offset: left.start, isTolerant: true });
    around.visit(right);
    return true;
  }
  if (!usesOperands(node, operator, around, region)) return false;
  if (operator !== "+" || !isVisibleText(node)) {
    compileUse(around, region, node, (compiler) => compiler.binary(node));
    return true;
  }
  // Each operand is tested where it stands, so that a long sum of text does not nest.
  const offset = around.locator.anchorOfInfix(skipTrivia(around.code, left.end));
  for (const operand of [left, right]) {
    if (isVisibleText(operand)) around.visit(operand);
    else visitAsText(around, region, operand, { operation: "add", offset });
  }
  return true;
}

function visitMath(around: Surroundings, region: Region, node: CallExpression): boolean {
  const name = mathName(node, around.scopes);
  if (!name || !dropsException(name) || !node.arguments.some((argument) => mayBeNaN(argument, around.scopes)))
    return false;
  compileUse(around, region, node, (compiler) => compiler.math(name, node));
  return true;
}

/** Returns whether the node holds a use, and so has been visited. */
export function visitUse(around: Surroundings, region: Region, node: AnyNode): boolean {
  switch (node.type) {
    case "AssignmentExpression":
      return visitPattern(around, region, node) || visitShowing(around, region, node);
    case "JSXElement" as "EmptyStatement":
    case "JSXFragment" as "EmptyStatement":
      return visitJsx(around, region, node);
    case "BinaryExpression":
      return visitBinary(around, region, node);
    case "UnaryExpression": {
      if (node.operator === "~")
        visitUsed(around, region, node.argument, { operation: "toInt32", offset: node.start });
      // What is deleted must stay a reference, which a chain that is written out is not.
      const deleted = node.operator === "delete" ? unwrapped(node.argument) : undefined;
      return (
        node.operator === "~" ||
        (deleted?.type === "ChainExpression" && hasWatchedMethod(deleted, region, around))
      );
    }
    case "MemberExpression":
      if (!node.computed) return false;
      around.visit(node.object);
      visitUsed(around, region, node.property, { operation: "index", offset: node.property.start });
      return true;
    case "Property":
      if (!node.computed) return false;
      visitUsed(around, region, node.key, { operation: "index", offset: node.key.start });
      around.visit(node.value);
      return true;
    case "ChainExpression":
      if (!hasWatchedMethod(node, region, around)) return false;
      around.withTemporaries(node, (temporaries) => visitChain(around, temporaries, node.expression));
      return true;
    case "CallExpression":
      return (
        visitMath(around, region, node) ||
        visitMarkupCall(around, region, node) ||
        visitCall(around, region, node)
      );
    case "NewExpression":
    case "TaggedTemplateExpression":
      return visitCall(around, region, node);
    default:
      return false;
  }
}
