// Marks each `Infinity` that the code keeps, and finds the calls and loops that an infinity would break.
import type { AnyNode } from "acorn";
import { propertyName, unwrapped } from "../../rewrite/syntax.js";
import { FUNCTIONS, METHODS } from "../../uses/lookup.js";
import type { Row } from "../../uses/table.js";
import { calleeName, namesBuiltIn } from "./syntax.js";
import type { Tracing } from "./tracing.js";

const CONSTANTS = new Map<unknown, number>([
  ["POSITIVE_INFINITY", 1],
  ["NEGATIVE_INFINITY", -1],
]);

/** 1 or -1 for an infinity that is written out, and otherwise 0. */
export function signOfLiteral(node: AnyNode): number {
  if (node.type === "Identifier") return node.name === "Infinity" ? 1 : 0;
  if (node.type === "UnaryExpression") return node.operator === "-" ? -signOfLiteral(node.argument) : 0;
  const isOfNumber =
    node.type === "MemberExpression" && node.object.type === "Identifier" && node.object.name === "Number";
  return (isOfNumber && CONSTANTS.get(propertyName(node))) || 0;
}

/** `fill` also takes a value, which it keeps. */
const isBound = ({ name, sort }: Row): boolean => sort !== "text" && !/^(fill|set|with|of)$/.test(name);

/** To these built-ins an infinity means "no limit", or is only looked at. */
function takesAsBound(name: string): boolean {
  return [...(METHODS.get(name) ?? []), ...(FUNCTIONS.get(name) ?? [])].some(isBound) || namesBuiltIn(name);
}

/** The parts of a node whose values are kept or handed on, and not just compared. */
function keptBy(node: AnyNode): readonly (AnyNode | null | undefined)[] {
  switch (node.type) {
    case "VariableDeclarator":
      return [node.init];
    case "AssignmentExpression":
      return node.operator === "=" ? [node.right] : [];
    case "AssignmentPattern":
    case "LogicalExpression":
      return [node.right];
    case "Property":
      return node.shorthand ? [] : [node.value];
    case "PropertyDefinition":
      return [node.value];
    case "ReturnStatement":
      return [node.argument];
    case "ConditionalExpression":
      return [node.consequent, node.alternate];
    case "ArrayExpression":
      return node.elements;
    case "CallExpression":
      return takesAsBound(calleeName(node.callee) ?? "") ? [] : node.arguments;
    default:
      return [];
  }
}

/** Only its first run reaches the runtime, which then sets a flag on the module's own function. */
function mark(node: AnyNode, tracing: Tracing): void {
  if (tracing.scopes.bindingOf("Infinity")) return;
  tracing.withTemporaries(node, () => {
    const at = tracing.locator.locate(node.start);
    tracing.edits.wrap(node, `(${tracing.callUntilDone(["infinity", at, signOfLiteral(node)], [])},`, ")");
  });
}

/** A bare name is never visited, so its parent marks it. Returns false, since the rest is still to be visited. */
export function markBareInfinities(parent: AnyNode, tracing: Tracing): false {
  for (const part of keptBy(parent))
    if (part?.type === "Identifier" && part.name === "Infinity") mark(part, tracing);
  return false;
}

/** Deals with `-Infinity` and `Number.POSITIVE_INFINITY`. */
export function infinityLiteral(node: AnyNode, tracing: Tracing): boolean {
  if (!signOfLiteral(node)) return false;
  const [grandparent, parent] = [tracing.ancestors.at(-3), tracing.ancestors.at(-2)];
  if (parent && grandparent?.type !== "ObjectPattern" && keptBy(parent).includes(node)) mark(node, tracing);
  return true;
}

/** Whether the node that is being visited is a loop's condition, or one side of it. */
export function isLoopCondition(node: AnyNode, { ancestors }: Tracing): boolean {
  let child = node;
  for (let i = ancestors.length - 2; i >= 0; i--) {
    const parent = ancestors[i];
    if (
      parent.type === "ForStatement" ||
      parent.type === "WhileStatement" ||
      parent.type === "DoWhileStatement"
    )
      return Boolean(parent.test) && unwrapped(parent.test as AnyNode) === unwrapped(child);
    if (parent.type !== "LogicalExpression" && parent.type !== "ParenthesizedExpression") return false;
    child = parent;
  }
  return false;
}

/** False for NaN and the infinities, whatever the type of the value. */
export function finiteTest(name: string): string {
  return `(typeof ${name}!="number"||${name}-${name}>=0)`;
}
