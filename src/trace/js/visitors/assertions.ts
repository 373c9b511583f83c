// An assertion's values are copied where they stand, and shown to the runtime once it has passed or thrown. That
// serves every library alike.

import type { AnyNode, ExpressionStatement, ReturnStatement } from "acorn";
import type { Scopes } from "../../../rewrite/scopes.js";
import { unwrapped } from "../../../rewrite/syntax.js";
import { guardOf } from "../../../uses/guards.js";
import { pathOf } from "../../../uses/paths.js";
import { calleeName } from "../syntax.js";
import type { Expectation, TableEntry } from "../table.js";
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

/** For `expect(a).not.toBe(b)`, `assert.ok(a)` or `a.should.equal(b)`: the values, and the names in the chain. */
function assertionIn(expression: AnyNode): { values: AnyNode[]; names: string[] } | undefined {
  const values: AnyNode[] = [];
  const names: string[] = [];
  for (let node = unwrapped(expression); ; ) {
    names.push(calleeName(node) ?? "");
    if (node.type === "MemberExpression" && names.at(-1) === "should")
      return { values: [...values, node.object], names };
    if (node.type === "CallExpression") values.push(...node.arguments);
    const link = linkBefore(node);
    if (!link) {
      const isAssertion = node.type === "Identifier" && names.some((name) => ASSERTING.test(name));
      return isAssertion && values.length > 0 ? { values, names } : undefined;
    }
    node = unwrapped(link);
  }
}

/** In `assert.ok(a === b)`, the operands are what matters. */
function partsOf(value: AnyNode, scopes: Scopes): AnyNode[] {
  const node = unwrapped(value);
  const isEquality = node.type === "BinaryExpression" && /^===?$/.test(node.operator);
  if (isEquality || (node.type === "LogicalExpression" && node.operator === "&&"))
    return [node.left, node.right].flatMap((part) => partsOf(part, scopes));
  const isTest =
    node.type === "CallExpression" &&
    (guardOf(node.callee, scopes)?.answer === false || pathOf(node.callee, scopes) === "Object.is");
  return isTest ? node.arguments.flatMap((part) => partsOf(part, scopes)) : [value];
}

function askedIfNaN(value: AnyNode, scopes: Scopes): AnyNode | undefined {
  const node = unwrapped(value);
  const isAsked = node.type === "CallExpression" && guardOf(node.callee, scopes)?.name === "isNaN";
  return isAsked ? node.arguments[0] : undefined;
}

function expectationOf(isAsked: boolean, names: readonly string[], text: string): Expectation {
  if (names.some((name) => /^(not|isNot|doesNot)|Not[A-Z]/.test(name))) return "nothing";
  if (isAsked || names.some((name) => name.endsWith("NaN"))) return "a NaN";
  return /NaN|Invalid Date/.test(text) ? "its literals and text" : "its literals";
}

/** If the expression is an assertion, visits it, and returns the text to put around its statement. */
export function guardAssertion(
  expression: AnyNode,
  tracing: Tracing,
): [open: string, close: string] | undefined {
  const assertion = tracing.mayAssert && tracing.hasTemporaries ? assertionIn(expression) : undefined;
  let guard: [string, string] | undefined;
  if (!assertion) return guard;
  tracing.withTemporaries(expression, (temporaries) => {
    const { locator, code, scopes } = tracing;
    const parts = assertion.values.flatMap((value) => partsOf(value, scopes));
    const asked = parts.map((part) => askedIfNaN(part, scopes));
    // What the file itself has made may fail as an assertion does, but its passing says nothing.
    const { kind, source } = scopes.bindingOf(assertion.names.at(-1) as string) ?? {};
    const isOwn = kind === "declared" || /Function|Object|Class|New/.test(source?.type ?? "");
    const text = code.slice(expression.start, expression.end);
    const expectation = isOwn ? "nothing" : expectationOf(asked.some(Boolean), assertion.names, text);
    const isHeld = ({ type }: AnyNode): boolean =>
      !HOLDS_NO_NAN.test(type) || (expectation === "its literals and text" && type.endsWith("Literal"));
    const subjects = parts.map((part, i) => asked[i] ?? part).filter(isHeld);
    const names = subjects.map(() => temporaries.take());
    const [thrown, error] = [temporaries.take(), temporaries.take()];
    tracing.visitAll(parts);
    for (const [i, subject] of subjects.entries()) capture(tracing, subject, names[i]);
    const lastLine = locator.locate(expression.end - 1)[1];
    const entry: TableEntry = ["asserted", locator.locate(expression.start), lastLine, expectation];
    // Cleared first, since it may throw before it has them all.
    guard = [
      `try{${[...names, thrown, 0].join("=")};`,
      `}catch(${error}){${thrown}=[${error}];throw ${error}}finally{${tracing.call(entry, [...names, thrown])}}`,
    ];
  });
  return guard;
}

export function assertionStatement(node: ExpressionStatement | ReturnStatement, tracing: Tracing): boolean {
  const expression = node.type === "ReturnStatement" ? node.argument : node.expression;
  const guard = expression && guardAssertion(expression, tracing);
  if (guard) tracing.edits.wrap(node, ...guard);
  return Boolean(guard);
}
