// Finds the values that decide a branch, which `strict` and the boxed carrier test.
import type { AnyNode } from "acorn";
import { childrenOf, unwrapped } from "../../rewrite/syntax.js";

/** A host fills these in, and a bundler drops the branches that they rule out. */
const BUILD_CONSTANT = /^(import\.meta|process\.env|module\.hot)\b[\w$.?]*$/;

function conditionIn(node: AnyNode): AnyNode | null | undefined {
  if (node.type === "LogicalExpression") return node.operator === "??" ? undefined : node.left;
  if (node.type === "UnaryExpression") return node.operator === "!" ? node.argument : undefined;
  if (node.type === "SwitchStatement") return node.discriminant;
  return node.type !== "SwitchCase" && "test" in node ? node.test : undefined;
}

/** Each is the innermost expression that gives the value, so that an element is still read as bits. */
export function findConditions(program: AnyNode, code: string): Set<AnyNode> {
  const found = new Set<AnyNode>();
  const add = (expression: AnyNode): void => {
    const node = unwrapped(expression);
    if (node.type === "LogicalExpression" && node.operator !== "??") add(node.right);
    else if (node.type === "SequenceExpression") add(node.expressions.at(-1) as AnyNode);
    else if (node.type === "ConditionalExpression") [node.consequent, node.alternate].forEach(add);
    else if (!BUILD_CONSTANT.test(code.slice(node.start, node.end))) found.add(node);
  };
  const search = (node: AnyNode): void => {
    const condition = conditionIn(node);
    if (condition) add(condition);
    childrenOf(node).forEach(search);
  };
  search(program);
  return found;
}
