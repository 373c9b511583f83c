// Names the function around a place, for the baseline, and keeps rewriting from naming a function that has no name.

import type { AnyNode } from "acorn";
import type { Edits } from "../../rewrite/edits.js";
import { isAnonymousFunction, keyName, literalValue } from "../../rewrite/syntax.js";
import { calleeName } from "./syntax.js";

const MAX_LABEL = 80;

/** What the node is called where it is put. A wrapper, as in `const f = memo(() => ...)`, is looked through. */
function givenName(ancestors: readonly AnyNode[], at: number): string | undefined {
  const [node, parent] = [ancestors[at], ancestors[at - 1]];
  if (parent?.type === "VariableDeclarator") return keyName(parent.id);
  if (parent?.type === "AssignmentExpression") return calleeName(parent.left);
  if (parent && "computed" in parent && "key" in parent && !parent.computed)
    return parent.key.type === "PrivateIdentifier" ? `#${parent.key.name}` : keyName(parent.key);
  if ("id" in node && node.id) return keyName(node.id);
  const isWrapped = parent?.type === "CallExpression" && parent.callee.type === "Identifier";
  return isWrapped || parent?.type === "ParenthesizedExpression" ? givenName(ancestors, at - 1) : undefined;
}

/** The text that a callback is handed over with, such as a test's title or a route. */
function labelOf(parent: AnyNode | undefined): string | undefined {
  const label = parent?.type === "CallExpression" && parent.arguments[0] && literalValue(parent.arguments[0]);
  return typeof label === "string" ? label.slice(0, MAX_LABEL) : undefined;
}

/** Such as `Cart.total`, or `routes > /price` for a callback. It is empty at the top level. */
export function enclosingName(ancestors: readonly AnyNode[]): string {
  const names: string[] = [];
  for (let at = ancestors.length - 1; at >= 0; at--) {
    if (!("params" in ancestors[at])) continue;
    const name = givenName(ancestors, at);
    const label = names.length === 0 && labelOf(ancestors[at - 1]);
    if (!name && label) names.push(label);
    // A test runner's wrapper around a file has a key that is no name.
    if (!name || name.includes("<")) continue;
    const isMember = /^(ClassBody|ObjectExpression)$/.test(ancestors[at - 2]?.type);
    const owner = isMember && givenName(ancestors, at - (ancestors[at - 2].type === "ClassBody" ? 3 : 2));
    names.unshift(owner ? `${owner}.${name}` : name);
    break;
  }
  return names.join(" > ");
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
