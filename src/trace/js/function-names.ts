// Names the function around a place, for the baseline, and keeps rewriting from naming a function that has no name.
import type { AnyNode } from "acorn";
import type { Edits } from "../../rewrite/edits.js";
import { isAnonymousFunction, keyName } from "../../rewrite/syntax.js";
import { calleeName } from "./syntax.js";

function givenName(node: AnyNode, parent: AnyNode | undefined): string | undefined {
  if (parent?.type === "VariableDeclarator") return keyName(parent.id);
  if (parent?.type === "AssignmentExpression") return calleeName(parent.left);
  if (parent && "computed" in parent && "key" in parent && !parent.computed)
    return parent.key.type === "PrivateIdentifier" ? `#${parent.key.name}` : keyName(parent.key);
  return "id" in node && node.id ? keyName(node.id) : undefined;
}

/** With its class, as in `Cart.total`. A callback has no name, so the one around it counts. It is empty at the top level. */
export function enclosingName(ancestors: readonly AnyNode[]): string {
  for (let at = ancestors.length - 1; at >= 0; at--) {
    const name = "params" in ancestors[at] && givenName(ancestors[at], ancestors[at - 1]);
    if (!name) continue;
    const owner = ancestors[at - 2]?.type === "ClassBody" && givenName(ancestors[at - 3], ancestors[at - 4]);
    return owner ? `${owner}.${name}` : name;
  }
  return "";
}

function partsOf(node: AnyNode): readonly (AnyNode | null)[] {
  if (node.type === "CallExpression" || node.type === "NewExpression") return node.arguments;
  if (node.type === "ConditionalExpression") return [node.consequent, node.alternate];
  return node.type === "ArrayExpression" ? node.elements : NONE;
}

const NONE: readonly AnyNode[] = [];

/**
 * V8 names a function that has no name after the next assignment in its expression, which may be to a temporary.
 * It forgets one such function at each call that it reads, so a call that never runs goes in between.
 */
export function keepFunctionsUnnamed(node: AnyNode, edits: Edits): void {
  let unnamed = 0;
  for (const part of partsOf(node)) {
    const value = part?.type === "SpreadElement" ? part.argument : part;
    if (value && isAnonymousFunction(value)) unnamed++;
    else if (value && unnamed > 0 && edits.touchesWithin(value)) {
      edits.wrap(value, `(${"0&&0(),".repeat(unnamed)}`, ")");
      unnamed = 0;
    }
  }
}
