// Decides which compiler, if any, takes an expression that markers hold over.
import type { AnyNode, AssignmentExpression, TemplateLiteral } from "acorn";
import { argumentsAfterRequest } from "../rewrite/requests.js";
import { childrenOf, isArithmetic, isAssignable, isBitwise, unwrapped } from "../rewrite/syntax.js";
import { pathOf } from "../uses/paths.js";
import { mayBeNaN } from "../uses/values.js";
import { ArithmeticCompiler } from "./arithmetic.js";
import type { ExpressionCompiler } from "./expression.js";
import { carriesObjects, checksConditions, isBoxed, type Region } from "./region.js";
import type { Surroundings } from "./surroundings.js";
import { isElement, isOperation } from "./syntax.js";
import { BoxCompiler, operandsOf } from "./uses/boxed.js";
import { visitAsText, visitQuoted } from "./uses/checks.js";
import { UseCompiler } from "./uses/operands.js";
import { usesOperands, visitUse } from "./uses/visit.js";
import { mayBeObject } from "./values.js";

function compileArithmetic(
  around: Surroundings,
  region: Region,
  node: AnyNode,
  compile: (compiler: ArithmeticCompiler) => void,
): void {
  const parts = node.type === "UpdateExpression" ? childrenOf(node) : [node];
  around.withTemporaries(node, (temporaries) =>
    compile(new ArithmeticCompiler(around, region, temporaries, node, parts)),
  );
}

/** For what any marker may ask. */
function compileAny(
  around: Surroundings,
  region: Region,
  node: AnyNode,
  isValueUsed: boolean,
  compile: (compiler: ExpressionCompiler) => void,
  parts: readonly AnyNode[] = [node],
): void {
  const Compiler = region.arithmetic ? ArithmeticCompiler : isBoxed(region) ? BoxCompiler : UseCompiler;
  around.withTemporaries(node, (temporaries) =>
    compile(new Compiler(around, region, temporaries, node, parts, isValueUsed)),
  );
}

/** Whether storing this in an element takes more than the plain assignment. */
function needsStore(around: Surroundings, region: Region, expression: AnyNode): boolean {
  const { arithmetic, uses } = region;
  const node = unwrapped(expression);
  if (node.type === "ConditionalExpression")
    return needsStore(around, region, node.consequent) || needsStore(around, region, node.alternate);
  if (node.type === "LogicalExpression" && node.operator === "??")
    return needsStore(around, region, node.left) || needsStore(around, region, node.right);
  if (arithmetic && isOperation(node, around.scopes)) return arithmetic.mode === "deferring";
  return isElement(node) || (Boolean(uses || carriesObjects(region)) && mayBeNaN(node, around.scopes));
}

/** `a ||= b` and `a &&= b`, where conditions are tested. */
function isStrictChoice(region: Region, { operator, left }: AssignmentExpression): boolean {
  return checksConditions(region) && (operator === "||=" || operator === "&&=") && isAssignable(left);
}

function isCompiled(around: Surroundings, region: Region, node: AssignmentExpression): boolean {
  const operator = node.operator.slice(0, -1);
  const isToElement = isElement(unwrapped(node.left));
  if (isStrictChoice(region, node)) return true;
  if (!isArithmetic(operator) && !isBitwise(operator))
    return isToElement && needsStore(around, region, node.right);
  if (!isAssignable(node.left)) return false;
  return (
    Boolean(region.arithmetic) ||
    isBoxed(region) ||
    isToElement ||
    usesOperands(node, operator, around, region)
  );
}

function visitTemplate(around: Surroundings, region: Region, { expressions }: TemplateLiteral): void {
  for (const part of expressions) {
    const isFormula = region.arithmetic && isOperation(unwrapped(part), around.scopes);
    if (around.guards.excuses(part)) visitQuoted(around, region, part);
    else if (region.uses && !isFormula)
      visitAsText(around, region, part, { operation: "text", offset: part.start });
    else compileArithmetic(around, region, part, (compiler) => compiler.text());
  }
}

/** `isNaN`, `isFinite` and unary `+` are safe for a NaN, but would convert a deferred object, and so raise it. */
function visitConversion(around: Surroundings, region: Region, node: AnyNode): boolean {
  if (
    region.arithmetic &&
    carriesObjects(region) &&
    node.type === "UnaryExpression" &&
    node.operator === "+"
  ) {
    compileAny(around, region, node, true, (compiler) => compiler.unlessDeferred(node.argument, "+"));
    return true;
  }
  if (node.type !== "CallExpression" || !(carriesObjects(region) || region.uses)) return false;
  const [value, ...rest] = node.arguments;
  const callee = pathOf(node.callee, around.scopes) ?? "";
  const isTest = /^is(NaN|Finite)$/.test(callee) || (callee === "Number.isNaN" && isBoxed(region));
  if (!isTest || !value || value.type === "SpreadElement" || rest.length > 0) return false;
  if (!mayBeObject(value, around.scopes, region)) return false;
  if (callee === "Number.isNaN") visitQuoted(around, region, value);
  else compileAny(around, region, value, true, (compiler) => compiler.unlessDeferred(value, "", "void 0"));
  return true;
}

/** A bundler must be able to read a request, and a decorator's name may have no parentheses in it. */
function visitFixedSyntax(around: Surroundings, node: AnyNode): boolean {
  const decorator =
    (node.type as string) === "Decorator" ? (node as { expression: AnyNode }).expression : undefined;
  const rest =
    decorator?.type === "CallExpression" ? decorator.arguments : argumentsAfterRequest(node, around.code);
  for (const argument of rest ?? []) if (argument) around.visit(argument);
  return rest !== undefined;
}

/** Returns whether the node is arithmetic that may meet a box. */
function visitBoxed(around: Surroundings, region: Region, node: AnyNode, isValueUsed: boolean): boolean {
  const { scopes } = around;
  const isUpdate = node.type === "UpdateExpression" && isAssignable(node.argument);
  const operands = isUpdate ? [node.argument] : operandsOf(node, scopes);
  if (!operands?.some((operand) => mayBeObject(operand, scopes, region))) return false;
  around.withTemporaries(node, (temporaries) => {
    const compiler = new BoxCompiler(
      around,
      region,
      temporaries,
      node,
      isUpdate ? operands : [node],
      isValueUsed,
    );
    if (isUpdate) compiler.update(node);
    else compiler.formula();
  });
  return true;
}

/** Returns whether the node needed compiling, and so has been visited. */
export function visitMarked(
  around: Surroundings,
  region: Region,
  node: AnyNode,
  isValueUsed: boolean,
): boolean {
  if (region.arithmetic && isOperation(node, around.scopes)) {
    compileArithmetic(around, region, node, (compiler) => compiler.operation());
  } else if (region.arithmetic && node.type === "UpdateExpression" && isAssignable(node.argument)) {
    compileArithmetic(around, region, node, (compiler) => compiler.update(node, isValueUsed));
  } else if (node.type === "AssignmentExpression" && isCompiled(around, region, node)) {
    compileAny(around, region, node, isValueUsed, (compiler) => compiler.assignment(node), childrenOf(node));
  } else if (node.type === "TemplateLiteral") {
    visitTemplate(around, region, node);
  } else {
    return (
      visitFixedSyntax(around, node) ||
      visitConversion(around, region, node) ||
      (!region.arithmetic && isBoxed(region) && visitBoxed(around, region, node, isValueUsed)) ||
      (region.uses !== undefined && visitUse(around, region, node))
    );
  }
  return true;
}
