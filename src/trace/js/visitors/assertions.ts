// An assertion's values are copied where they stand, and shown to the runtime if it throws. That serves every
// library alike, and one that passes costs nothing and counts for nothing.
import type { AnyNode, ExpressionStatement, ReturnStatement } from "acorn";
import { unwrapped } from "../../../rewrite/syntax.js";
import { calleeName } from "../syntax.js";
import { capture, type Tracing } from "../tracing.js";

const ASSERTING = /^(expect|should|ok|(not)?(deep)?(strict)?equal)$|(^|_)(assert|strict)(_|$)/i;
const HOLDS_NO_NAN = /^(Literal|SpreadElement|Super|TemplateLiteral)$|Function/;

function linkBefore(node: AnyNode): AnyNode | undefined {
  if (node.type === "CallExpression") return node.callee;
  if (node.type === "AwaitExpression") return node.argument;
  if (node.type === "MemberExpression") return node.computed ? undefined : node.object;
  const isUnbound = node.type === "SequenceExpression" && node.expressions[0].type === "Literal";
  return isUnbound && node.expressions.length === 2 ? node.expressions[1] : undefined;
}

/** The values in `expect(a).not.toBe(b)`, `assert.ok(a)` or `a.should.equal(b)`, if it is one of them. */
function assertedValues(expression: AnyNode): AnyNode[] | undefined {
  const values: AnyNode[] = [];
  let isAssertion = false;
  for (let node = unwrapped(expression); ; ) {
    const name = calleeName(node) ?? "";
    isAssertion ||= ASSERTING.test(name);
    if (node.type === "MemberExpression" && name === "should") return [...values, node.object];
    if (node.type === "CallExpression") values.push(...node.arguments);
    const link = linkBefore(node);
    if (!link) return isAssertion && node.type === "Identifier" && values.length > 0 ? values : undefined;
    node = unwrapped(link);
  }
}

/** In `assert.ok(a === b)`, the operands are what matters. */
function partsOf(value: AnyNode): AnyNode[] {
  const node = unwrapped(value);
  const isEquality = node.type === "BinaryExpression" && /^===?$/.test(node.operator);
  if (isEquality || (node.type === "LogicalExpression" && node.operator === "&&"))
    return [node.left, node.right].flatMap(partsOf);
  const isTest = node.type === "CallExpression" && /^is(Finite|Integer)$/.test(calleeName(node.callee) ?? "");
  return isTest ? node.arguments.flatMap(partsOf) : [value];
}

/** If the expression is an assertion, visits it, and returns the text to put around its statement. */
export function guardAssertion(
  expression: AnyNode,
  tracing: Tracing,
): [open: string, close: string] | undefined {
  const values = tracing.mayAssert && tracing.hasTemporaries ? assertedValues(expression) : undefined;
  let guard: [string, string] | undefined;
  if (!values) return guard;
  tracing.withTemporaries(expression, (temporaries) => {
    const parts = values.flatMap(partsOf);
    const held = new Map(
      parts.filter(({ type }) => !HOLDS_NO_NAN.test(type)).map((part) => [part, temporaries.take()]),
    );
    for (const part of parts) {
      tracing.visit(part);
      if (held.has(part)) capture(tracing, part, held.get(part) as string);
    }
    const [names, error] = [[...held.values()], temporaries.take()];
    const { locator } = tracing;
    const lastLine = locator.locate(expression.end - 1)[1];
    const report = tracing.call(["asserted", locator.locate(expression.start), lastLine], [...names, error]);
    // Cleared first, since it may throw before it has them all.
    guard = [`try{${[...names, 0].join("=")};`, `}catch(${error}){${report};throw ${error}}`];
  });
  return guard;
}

export function assertionStatement(node: ExpressionStatement | ReturnStatement, tracing: Tracing): boolean {
  const expression = node.type === "ReturnStatement" ? node.argument : node.expression;
  const guard = expression && guardAssertion(expression, tracing);
  if (guard) tracing.edits.wrap(node, ...guard);
  return Boolean(guard);
}
