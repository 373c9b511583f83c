// Reads the condition around a comparison or a test, to tell what its author meant to happen to a NaN.
import type { AnyNode, BinaryExpression } from "acorn";
import { isOrdering, lastOf, unwrapped } from "../../rewrite/syntax.js";
import { guardOf } from "../../uses/guards.js";
import { heldIn, isMarkersChoice, isMarkersTest } from "./markers.js";
import { calleeName } from "./syntax.js";
import type { Handling } from "./table.js";
import type { Tracing } from "./tracing.js";

/** How far a chain of `else if` or `?:` is followed. */
const MAX_BRANCHES = 8;

type Branching = Extract<AnyNode, { type: "IfStatement" | "ConditionalExpression" }>;

const isBranching = (node: AnyNode | null | undefined): node is Branching =>
  node?.type === "IfStatement" || node?.type === "ConditionalExpression";
const isNegation = (node: AnyNode): boolean => node.type === "UnaryExpression" && node.operator === "!";
const joinsConditions = (node: AnyNode): boolean =>
  node.type === "LogicalExpression" ||
  /^(Parenthesized|Sequence)Expression$/.test(node.type) ||
  isNegation(node);

/** The text of the value itself, in `x`, `+x`, `x = +x` and `Math.abs(x)`. */
function subjectOf(given: AnyNode, tracing: Tracing): string {
  const node = unwrapped(heldIn(given, tracing));
  if (node.type === "AssignmentExpression") return subjectOf(node.left, tracing);
  if (node.type === "UnaryExpression") return subjectOf(node.argument, tracing);
  const keepsNaN = node.type === "CallExpression" && /^(abs|Number)$/.test(calleeName(node.callee) ?? "");
  return keepsNaN && node.arguments[0]
    ? subjectOf(node.arguments[0], tracing)
    : tracing.code.slice(node.start, node.end);
}

/** `x !== x`, `x >= x` and `(x = +x) >= x` all test for NaN. */
export function comparesWithItself({ left, right }: BinaryExpression, code: string): boolean {
  const inner = unwrapped(left);
  const { start, end } = inner.type === "AssignmentExpression" ? inner.left : inner;
  return end - start === right.end - right.start && code.startsWith(code.slice(start, end), right.start);
}

/** Whether the bitwise operation that is being visited is compared with this operand of it, as in `(n | 0) === n`. */
export function testsForInteger(operand: AnyNode, tracing: Tracing): boolean {
  const { ancestors } = tracing;
  const parent = ancestors.findLast((node, at) => at < ancestors.length - 1 && node === lastOf(node));
  if (parent?.type !== "BinaryExpression" || !/^[=!]=/.test(parent.operator)) return false;
  return [parent.left, parent.right].some((side) => subjectOf(side, tracing) === subjectOf(operand, tracing));
}

function testsForNaN(given: AnyNode, subject: string, tracing: Tracing): boolean {
  const { code } = tracing;
  const node = lastOf(given);
  if (node.type === "LogicalExpression")
    return testsForNaN(node.right, subject, tracing) || testsForNaN(node.left, subject, tracing);
  if (node.type === "UnaryExpression") return testsForNaN(node.argument, subject, tracing);
  if (node.type === "BinaryExpression") {
    const compares = isOrdering(node.operator) || /^[=!]=/.test(node.operator);
    return (
      compares &&
      !isMarkersTest(node, tracing) &&
      comparesWithItself(node, code) &&
      subjectOf(node.left, tracing) === subject
    );
  }
  if (node.type !== "CallExpression" || !node.arguments[0]) return false;
  return (
    guardOf(node.callee, tracing.scopes) !== undefined && subjectOf(node.arguments[0], tracing) === subject
  );
}

/** Where in `ancestors` the whole condition is that the visited node is a part of. */
function conditionAt(ancestors: readonly AnyNode[]): number {
  let at = ancestors.length - 1;
  while (at > 0 && joinsConditions(ancestors[at - 1])) at--;
  return at;
}

/** `!(x > 0)` and `!(x >= 0 && x <= 1)` single a NaN out. In a loop's condition, though, it keeps the loop going. */
function isNegated(tracing: Tracing): boolean {
  const { ancestors } = tracing;
  if (/^(While|DoWhile|For)Statement$/.test(ancestors[conditionAt(ancestors) - 1]?.type)) return false;
  for (let at = ancestors.length - 2; at >= 0; at--) {
    const node = ancestors[at];
    const isPassed =
      node.type === "LogicalExpression"
        ? node.operator === "&&" || isMarkersChoice(node, tracing)
        : node !== lastOf(node);
    if (!isPassed) return isNegation(node);
  }
  return false;
}

/** Whether the comparison that is being visited is how the program finds out that this operand is a NaN. */
export function isGuarded(operand: AnyNode, tracing: Tracing): boolean {
  const { ancestors } = tracing;
  if (isNegated(tracing)) return true;
  const at = conditionAt(ancestors);
  const parent = ancestors[at - 1];
  const isTest = isBranching(parent) && parent.test === ancestors[at];
  if (!isTest)
    return at < ancestors.length - 1 && testsForNaN(ancestors[at], subjectOf(operand, tracing), tracing);
  // A NaN fails the comparison, so it goes on to the later branches, of which the last may give a NaN for it.
  const subject = subjectOf(operand, tracing);
  let branch: AnyNode | null | undefined = parent;
  for (let count = 0; isBranching(branch) && count < MAX_BRANCHES; count++) {
    if (testsForNaN(branch.test, subject, tracing)) return true;
    branch = branch.alternate && unwrapped(branch.alternate);
  }
  return branch?.type === "Identifier" && branch.name === "NaN";
}

/** What the program does with the answer of the test of `subject` that is being visited. */
export function handlingOf(subject: AnyNode, tracing: Tracing): Handling {
  const { ancestors } = tracing;
  const parent = ancestors[conditionAt(ancestors) - 1];
  if (parent?.type === "ReturnStatement" || parent?.type === "ArrowFunctionExpression") return "returned";
  if (parent?.type === "ConditionalExpression") return "replaced";
  if (parent?.type !== "IfStatement") return "kept";
  const { consequent } = parent;
  const statement = consequent.type === "BlockStatement" ? consequent.body.at(-1) : consequent;
  const effect = statement?.type === "ExpressionStatement" ? statement.expression : undefined;
  const isReplaced =
    effect?.type === "AssignmentExpression" && subjectOf(effect, tracing) === subjectOf(subject, tracing);
  return isReplaced ? "replaced" : "kept";
}
