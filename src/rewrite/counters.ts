// A loop's counter starts as a number and moves by small steps, so it cannot fail, and needs no tests.
import type { AnyNode } from "acorn";
import type { Scopes } from "./scopes.js";
import { assignmentsIn } from "./scopes.js";
import { literalValue, unwrapped } from "./syntax.js";

/** Adding this much to a finite number cannot overflow. */
export function isSmall(value: unknown): boolean {
  return typeof value === "number" && Math.abs(value) < 2 ** 53;
}

function startsAsNumber(init: AnyNode, name: string, scopes: Scopes): boolean {
  const node = unwrapped(init);
  if (node.type === "Identifier") return node.name !== name && isCounter(node.name, scopes, node.start);
  if (node.type !== "BinaryExpression") return typeof literalValue(node) === "number";
  const isOffset = (node.operator === "+" || node.operator === "-") && isSmall(literalValue(node.right));
  return isOffset && startsAsNumber(node.left, name, scopes);
}

/** `usedAt` keeps two counters that start from each other from being followed without end. */
export function isCounter(name: string, scopes: Scopes, usedAt = Infinity): boolean {
  const { scope: loop, source, kind } = scopes.bindingOf(name) ?? {};
  if (loop?.type !== "ForStatement" || kind !== "other" || !source || source.end > usedAt) return false;
  const { init, test, update, body } = loop;
  const isPlain =
    init?.type === "VariableDeclaration" && init.declarations.every(({ id }) => id.type === "Identifier");
  const mayAssign = (part: AnyNode | null | undefined): boolean =>
    Boolean(part && (assignmentsIn(part).hasEval || assignmentsIn(part).anywhere.has(name)));
  if (!isPlain || [init, test, body].some(mayAssign)) return false;
  const isStep =
    update?.type === "UpdateExpression" ||
    (update?.type === "AssignmentExpression" &&
      /^[-+]=$/.test(update.operator) &&
      isSmall(literalValue(update.right)));
  return isStep && startsAsNumber(source, name, scopes);
}
