// Rewrites the operators that make a NaN, use one, or test for one.

import type { AnyNode, BinaryExpression, LogicalExpression, UnaryExpression } from "acorn";
import { isCounter } from "../../../rewrite/counters.js";
import type { Location } from "../../../rewrite/locator.js";
import {
  isBitwise,
  isOrdering,
  literalValue,
  quoteOf,
  skipTrivia,
  unwrapped,
} from "../../../rewrite/syntax.js";
import { mayBeNaN } from "../../../uses/values.js";
import { comparesWithItself, handlingOf, isGuarded, testsForInteger } from "../conditions.js";
import { asFormula, type NextUse, useEntryOf } from "../formula.js";
import { infinityLiteral, isLoopCondition } from "../infinities.js";
import { isMarkersTest, quotesTemporary } from "../markers.js";
import { CHARACTER_READ, calleeName, isOperation, mayBeDate, mayBeNumber } from "../syntax.js";
import type { Side } from "../table.js";
import { capture, isInUsersFile, pathOf, type Tracing } from "../tracing.js";
import { ordinaryTest, passThrough, watch } from "../watch.js";

export function operation(node: AnyNode, tracing: Tracing): boolean {
  return isOperation(node, tracing) && asFormula(node, tracing, (formula) => formula.rewriteOperation());
}

/** The comparison itself makes a NaN of a side that is no number. In the user's own files, that may be a slip. */
function slipCheck(
  node: BinaryExpression,
  held: readonly { operand: AnyNode; name: string }[],
  at: Location,
  tracing: Tracing,
): string[] {
  if (!isInUsersFile(tracing, at)) return [];
  const values: string[] = [];
  const add = (name: string): number => values.push(name) - 1;
  const [left, right] = [node.left, node.right].map((operand): Side | undefined => {
    const name =
      held.find((one) => one.operand === operand)?.name ?? (operand.type === "Identifier" && operand.name);
    const [literal, quote] = [literalValue(operand), quoteOf(operand, tracing.code)];
    if (!name) return typeof literal === "number" ? [[literal], quote] : undefined;
    return [
      add(name),
      quote,
      unwrapped(operand).type === "MemberExpression" ? pathOf(operand, add) : undefined,
    ];
  });
  if (!left || !right || (tracing.hasMarkers && quotesTemporary(left[1] + right[1]))) return [];
  const areNumbers = held.map(({ name }) => `typeof ${name}=="number"`).join("&&");
  return [`${areNumbers}||${tracing.callUntilDone(["slip", at, node.operator, left, right], values)}`];
}

/** A comparison with a NaN is false, so only then are its operands looked at. */
function ordering(node: BinaryExpression, tracing: Tracing): boolean {
  const { left, right } = node;
  const isCounting = (operand: AnyNode): boolean =>
    operand.type === "Identifier" && isCounter(operand.name, tracing.scopes);
  // Against a literal or a loop's counter, the other side is hardly a Date.
  const isOfNumbers = [left, right].some(
    (operand) => isCounting(operand) || (!mayBeNaN(operand) && !mayBeDate(operand)),
  );
  const isDoubtful = (operand: AnyNode): boolean =>
    (mayBeNaN(operand) && !isCounting(operand)) || (!isOfNumbers && mayBeDate(operand));
  if (![left, right].some(isDoubtful)) return false;
  tracing.withTemporaries(node, (temporaries) => {
    const held = [left, right].flatMap((operand) => {
      tracing.visit(operand);
      if (!isDoubtful(operand)) return [];
      const name = capture(tracing, operand, temporaries.take());
      const test = ordinaryTest(name, !isOfNumbers && mayBeDate(operand));
      return { operand, name, test, isGuarded: isGuarded(operand, tracing) };
    });
    const at = tracing.locator.locateInfix(skipTrivia(tracing.code, left.end));
    const checks = [true, false].flatMap((areGuarded) => {
      const group = held.filter((one) => one.isGuarded === areGuarded);
      if (group.length === 0) return [];
      const nextUse: NextUse = areGuarded
        ? { kind: "tested as a number", at, handling: handlingOf(group[0].operand, tracing) }
        : { kind: "compared", at };
      const call = tracing.call(
        useEntryOf(nextUse),
        group.map(({ name }) => name),
      );
      return `${group.map(({ test }) => test).join("&&")}||${call}`;
    });
    if (!held.some((one) => one.isGuarded)) checks.push(...slipCheck(node, held, at, tracing));
    if (!isLoopCondition(node, tracing)) {
      tracing.edits.wrap(node, "(", `||(${checks},!1))`);
      return;
    }
    // Only one of the infinities can make each side hold for ever.
    const isLesser = (operand: AnyNode): boolean => (operand === left) === node.operator.startsWith("<");
    const areBounded = held.map(({ operand, name }) => `${name}!==${isLesser(operand) ? "-" : ""}1/0`);
    const endless = tracing.call(
      ["endless", at],
      held.map(({ name }) => name),
    );
    tracing.edits.wrap(node, "(", `?(${areBounded.join("&&")}||${endless},!0):(${checks},!1))`);
  });
  return true;
}

/** The value in `String(x)`, `x.toString()`, `x + ""` or a template of `x` alone. */
function subjectOfText(given: AnyNode): AnyNode | undefined {
  const node = unwrapped(given);
  if (node.type === "TemplateLiteral")
    return node.expressions.length === 1 && node.quasis.every(({ value }) => !value.raw)
      ? node.expressions[0]
      : undefined;
  if (node.type === "BinaryExpression" && node.operator === "+")
    return literalValue(node.left) === ""
      ? node.right
      : literalValue(node.right) === ""
        ? node.left
        : undefined;
  if (node.type !== "CallExpression" || node.arguments[0]?.type === "SpreadElement") return undefined;
  const { callee, arguments: args } = node;
  if (callee.type === "Identifier")
    return callee.name === "String" && args.length === 1 ? args[0] : undefined;
  const isToString =
    callee.type === "MemberExpression" && calleeName(callee) === "toString" && args.length === 0;
  return isToString && callee.object.type !== "Super" ? callee.object : undefined;
}

/** `String(+key) === key` asks whether the key is a number. The text goes nowhere, so it is no escape. */
function equality({ left, right }: BinaryExpression, tracing: Tracing): true {
  for (const operand of [left, right]) {
    const subject = subjectOfText(operand);
    const inner = unwrapped(operand);
    const callsToString = inner.type === "CallExpression" && inner.callee.type === "MemberExpression";
    if (subject)
      passThrough(tracing, subject, [
        "text to compare",
        tracing.locator.locate(subject.start),
        callsToString,
      ]);
    else tracing.visit(operand);
  }
  return true;
}

function isCharacterRead(given: AnyNode): boolean {
  const node = unwrapped(given);
  return node.type === "CallExpression" && calleeName(node.callee) === CHARACTER_READ;
}

export function binary(node: BinaryExpression, tracing: Tracing): boolean {
  const { operator, left, right } = node;
  const at = (): ReturnType<Tracing["locator"]["locate"]> =>
    tracing.locator.locateInfix(skipTrivia(tracing.code, left.end));
  const isEquality = /^[=!]=/.test(operator);
  if ((isEquality || isOrdering(operator)) && comparesWithItself(node, tracing.code)) {
    if (isMarkersTest(node, tracing)) return true;
    watch(tracing, left, "tested", at(), { handling: handlingOf(left, tracing) });
    tracing.visit(right);
    return true;
  }
  if (isEquality) return equality(node, tracing);
  if (isOrdering(operator)) return ordering(node, tracing);
  if (!isBitwise(operator)) return operation(node, tracing);
  for (const operand of [left, right]) {
    if (testsForInteger(operand, tracing)) watch(tracing, operand, "tested", at(), { handling: "returned" });
    else watch(tracing, operand, isCharacterRead(operand) ? "padded" : "integer", at());
  }
  return true;
}

export function unary(node: UnaryExpression, tracing: Tracing): boolean {
  const { operator, argument } = node;
  if (infinityLiteral(node, tracing)) return true;
  if (operator === "delete" && /\bNaN\)*$/.test(tracing.code.slice(argument.start, argument.end)))
    return true;
  const isTest = operator === "!" && isOperation(unwrapped(argument), tracing);
  if (operator !== "~" && !isTest) return operation(node, tracing);
  const at = tracing.locator.locate(node.start);
  if (isTest) watch(tracing, argument, "tested", at, { handling: handlingOf(argument, tracing) });
  else watch(tracing, argument, "integer", at);
  return true;
}

/** `x || 0`. Where the fallback can be no number, the left is hardly one either. */
export function logical({ operator, left, right, start }: LogicalExpression, tracing: Tracing): boolean {
  const fallback = unwrapped(right);
  const isCondition =
    /^(Logical|Binary|Unary)Expression$/.test(fallback.type) &&
    !mayBeNaN(fallback) &&
    literalValue(fallback) === undefined;
  const isTest = isOperation(unwrapped(left), tracing) || (mayBeNumber(fallback) && !isCondition);
  if (operator !== "||" || !isTest) return false;
  watch(tracing, left, "tested", tracing.locator.locate(start), { handling: "replaced" });
  tracing.visit(right);
  return true;
}
