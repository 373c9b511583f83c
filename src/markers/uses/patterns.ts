// An element that a destructuring assignment stores in is reached through a setter, which can test the value:
//
//   [bytes[0]] = pair   =>   [$storing(bytes)[0]] = pair
import type { AnyNode, AssignmentExpression, MemberExpression } from "acorn";
import { childrenOf, unwrapped } from "../../rewrite/syntax.js";
import { isBoxed, type Region } from "../region.js";
import type { Surroundings } from "../surroundings.js";
import { isElement } from "../syntax.js";
import { pass } from "./checks.js";

function elementsIn(target: AnyNode): MemberExpression[] {
  const node = unwrapped(target);
  if (node.type === "MemberExpression") return isElement(node) && node.object.type !== "Super" ? [node] : [];
  if (node.type === "AssignmentPattern") return elementsIn(node.left);
  if (node.type === "Property") return elementsIn(node.value);
  return node.type.endsWith("Pattern") ? childrenOf(node).flatMap(elementsIn) : [];
}

/** A swap within one array brings no new NaN into it, and must stay quick. */
function isSwap(targets: readonly MemberExpression[], right: AnyNode, code: string): boolean {
  if (right.type !== "ArrayExpression") return false;
  const arrayOf = (node: AnyNode | null): string | undefined => {
    const element = node && unwrapped(node);
    return element?.type === "MemberExpression"
      ? code.slice(element.object.start, element.object.end)
      : undefined;
  };
  return [...targets, ...right.elements].every((node) => arrayOf(node) === arrayOf(targets[0]));
}

/** Returns whether the assignment has such an element, and so has been visited. */
export function visitPattern(
  around: Surroundings,
  region: Region,
  { left, right }: AssignmentExpression,
): boolean {
  const { code } = around;
  const targets = left.type.endsWith("Pattern") ? elementsIn(left) : [];
  if (targets.length === 0 || isSwap(targets, right, code)) return false;
  around.visit(left);
  around.visit(right);
  for (const { start, object } of targets)
    pass(around, region, object, {
      through: "$storing",
      operation: "store",
      offset: start,
      rest: isBoxed(region) ? ["true"] : [],
    });
  return true;
}
