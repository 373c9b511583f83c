// Visits one operand that is used, and adds its test unless its syntax shows that it needs none.
import type { AnyNode } from "acorn";
import { lastOf } from "../../rewrite/syntax.js";
import { pathOf } from "../../uses/paths.js";
import { mayBeNaN } from "../../uses/values.js";
import { isBoxed, type Region } from "../region.js";
import type { RuntimeName } from "../runtime.js";
import { bracketsFor, openCall, type Surroundings, type UseAt } from "../surroundings.js";
import { mayBeObject, mayCarry } from "../values.js";
import { UseCompiler } from "./operands.js";

const PARSERS = /^(Number\.)?parse(Int|Float)$/;

export function compileUse(
  around: Surroundings,
  region: Region,
  node: AnyNode,
  compile: (compiler: UseCompiler) => void,
): void {
  around.withTemporaries(node, (temporaries) =>
    compile(new UseCompiler(around, region, temporaries, node, [node])),
  );
}

/** `compile` is called only where the node may be a NaN. */
export function visitNumber(
  around: Surroundings,
  region: Region,
  node: AnyNode,
  compile: (compiler: UseCompiler) => void,
): void {
  if (mayBeNaN(node, around.scopes)) compileUse(around, region, node, compile);
  else around.visit(node);
}

/** An operator converts its operand, which raises a box. A function may not. */
export function visitUsed(
  around: Surroundings,
  region: Region,
  node: AnyNode,
  use: UseAt,
  isConverted = true,
): void {
  visitNumber(around, region, node, (compiler) => compiler.used(use, isConverted));
}

/** For what a guard makes text of. */
export function visitQuoted(around: Surroundings, region: Region, node: AnyNode): void {
  if (isBoxed(region) && mayBeObject(node, around.scopes, region))
    visitNumber(around, region, node, (compiler) => compiler.quoted());
  else around.visit(node);
}

export function visitAsText(around: Surroundings, region: Region, node: AnyNode, use: UseAt): void {
  if (!mayCarry(node, around.scopes, region)) around.visit(node);
  else if (around.guards.excuses(node)) visitQuoted(around, region, node);
  else compileUse(around, region, node, (compiler) => compiler.text(use));
}

/** What `Number` or a unary plus converts. */
function convertedBy(node: AnyNode, callee: string | undefined): AnyNode | undefined {
  if (node.type === "UnaryExpression") return node.operator === "+" ? node.argument : undefined;
  const [first] = node.type === "CallExpression" && callee === "Number" ? node.arguments : [];
  return first?.type === "SpreadElement" ? undefined : first;
}

/** In `parseFloat(text) || 0` a plain NaN is expected, so there the test is of what was parsed. */
export function visitCondition(around: Surroundings, region: Region, expression: AnyNode): void {
  const node = lastOf(expression);
  const callee = node.type === "CallExpression" ? pathOf(node.callee, around.scopes) : undefined;
  const converted = convertedBy(node, callee);
  if (converted && region.uses?.isStrict === "all") around.noteCondition(converted);
  const isParsed = converted !== undefined || PARSERS.test(callee ?? "");
  const needsTest = region.uses?.isStrict ? mayCarry : mayBeObject;
  if (needsTest(expression, around.scopes, region))
    compileUse(around, region, expression, (compiler) => compiler.condition(isParsed));
  else around.visit(expression);
}

export interface Passage extends UseAt {
  readonly through: RuntimeName;
  /** What the runtime takes after the value. */
  readonly rest?: readonly string[];
}

/** Hands the value of a node that has been visited to the runtime, where that is at hand, and takes what it gives back. */
export function pass(around: Surroundings, region: Region, node: AnyNode, passage: Passage): void {
  around.withTemporaries(node, (temporaries) => {
    const value = temporaries.take();
    const call = `${openCall(around, region, passage.through, passage)}${[value, ...(passage.rest ?? [])]})`;
    const [open, close] = bracketsFor(node);
    around.edits.wrap(node, `(${value}=${open}`, `${close},${around.runtime.isHere}?${call}:${value})`);
  });
}
