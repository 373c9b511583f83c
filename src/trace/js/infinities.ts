// Marks each `Infinity` that the code keeps, and finds the calls and loops that an infinity would break.
import type { AnyNode } from "acorn";
import { propertyName, unwrapped } from "../../rewrite/syntax.js";
import { CONVERSIONS } from "./built-ins.js";
import { TESTS } from "./conditions.js";
import { calleeName, namesBuiltIn } from "./syntax.js";
import type { InfiniteUse } from "./table.js";
import type { Tracing } from "./tracing.js";

const CONSTANTS = new Map<unknown, number>([
  ["POSITIVE_INFINITY", 1],
  ["NEGATIVE_INFINITY", -1],
]);

/** As a position, as in `slice(0, Infinity)`, an infinity is an idiom. These take a count. */
const COUNTING = /^(BigInt|pad(Start|End)|to(Fixed|Precision|Exponential)|fromCodePoint)$/;

/** 1 or -1 for an infinity that is written out, and otherwise 0. */
export function signOfLiteral(node: AnyNode): number {
  if (node.type === "Identifier") return node.name === "Infinity" ? 1 : 0;
  if (node.type === "UnaryExpression") return node.operator === "-" ? -signOfLiteral(node.argument) : 0;
  const isOfNumber =
    node.type === "MemberExpression" && node.object.type === "Identifier" && node.object.name === "Number";
  return (isOfNumber && CONSTANTS.get(propertyName(node))) || 0;
}

/** To these built-ins an infinity means "no limit", or is only looked at. */
function takesAsBound(name: string): boolean {
  return name === "flat" || CONVERSIONS.has(name) || namesBuiltIn(name) || TESTS.test(name);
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
    const call = tracing.call(["infinity", tracing.locator.locate(node.start), signOfLiteral(node)], []);
    const flag = call.replace(/\((.*)\)$/, "[$1]");
    if (!flag.endsWith("[-1]")) tracing.edits.wrap(node, `(${flag}||${call},`, ")");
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

/** What becomes of an infinite argument in the call that is being visited, where that is a fault. */
export function useAsArgument({ ancestors }: Tracing): InfiniteUse | undefined {
  const call = ancestors.at(-1);
  if (call?.type !== "CallExpression" && call?.type !== "NewExpression") return undefined;
  const name = calleeName(call.callee) ?? "";
  if (name === "repeat" || COUNTING.test(name)) return "count";
  const conversion = CONVERSIONS.get(name);
  return conversion === "text" || conversion === "length" ? conversion : undefined;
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
