// Lists one visitor for each type of syntax that is traced. Each returns whether it dealt with the node's
// children.

import type { AnyNode } from "acorn";
import { isAssignable, propertyName } from "../../../rewrite/syntax.js";
import { asFormula } from "../formula.js";
import { infinityLiteral, markBareInfinities } from "../infinities.js";
import { isCompiledFormula, isSupportFunction } from "../markers.js";
import { isOperation } from "../syntax.js";
import { SURROUNDING_LENGTH, type Surroundings } from "../table.js";
import type { Tracing } from "../tracing.js";
import { watch } from "../watch.js";
import { assertionStatement } from "./assertions.js";
import { call, construction, request } from "./calls.js";
import { element } from "./elements.js";
import { literalNaN } from "./literals.js";
import { binary, logical, unary } from "./operators.js";
import { refusingBlock, throwStatement } from "./refusals.js";
import { arrayLiteral, assignment, isOpenLiteral, objectLiteral } from "./stores.js";
import { followText } from "./texts.js";

export type Visitor<Node> = (node: Node, tracing: Tracing, isValueUsed: boolean) => boolean;

function afterInfinities<Node extends AnyNode>(visitor: Visitor<Node>): Visitor<Node> {
  return (node, tracing, isValueUsed) =>
    markBareInfinities(node, tracing) || visitor(node, tracing, isValueUsed);
}

export const VISITORS: { [Type in AnyNode["type"]]?: Visitor<Extract<AnyNode, { type: Type }>> } = {
  ArrayExpression: afterInfinities(arrayLiteral),
  AssignmentExpression: afterInfinities(assignment),
  AssignmentPattern: markBareInfinities,
  BinaryExpression: binary,
  BlockStatement: refusingBlock,
  CallExpression: afterInfinities(call),
  ConditionalExpression: (node, tracing) =>
    isCompiledFormula(node, tracing) || markBareInfinities(node, tracing),
  ExpressionStatement: assertionStatement,
  FunctionDeclaration: isSupportFunction,

  Identifier: (node, tracing) =>
    node.name === "NaN" && !tracing.scopes.bindingOf("NaN") && literalNaN(node, tracing, "NaN"),

  ImportExpression: request,
  ["JSXElement" as string]: element,
  LogicalExpression: afterInfinities(logical),

  MemberExpression(node, tracing) {
    const { object, property } = node;
    if (infinityLiteral(node, tracing)) return true;
    if (
      object.type === "Identifier" &&
      object.name === "Number" &&
      propertyName(node) === "NaN" &&
      !node.optional
    )
      return literalNaN(node, tracing, "Number.NaN");
    // Only an index that is worked out there is looked at, as one more test then costs little.
    if (!node.computed || !(property.type === "CallExpression" || isOperation(property, tracing)))
      return false;
    tracing.visit(object);
    watch(tracing, property, "index", tracing.locator.locate(property.start));
    return true;
  },

  NewExpression: construction,
  ObjectExpression: objectLiteral,

  Property(node, tracing) {
    if (isOpenLiteral(tracing.ancestors.at(-2))) markBareInfinities(node, tracing);
    if (node.shorthand && node.value.type === "AssignmentPattern") tracing.visit(node.value.right);
    return node.shorthand;
  },

  ReturnStatement: afterInfinities(assertionStatement),

  TemplateLiteral(node, tracing) {
    const texts = node.quasis.map(({ value }) => value.cooked ?? "");
    for (const [i, part] of node.expressions.entries()) {
      const around: Surroundings = [
        texts[i].slice(-SURROUNDING_LENGTH),
        texts[i + 1].slice(0, SURROUNDING_LENGTH),
      ];
      const at = tracing.locator.locate(part.start);
      followText(part, tracing, around, () => watch(tracing, part, "text", at, { surroundings: around }));
    }
    return true;
  },

  ThrowStatement: throwStatement,
  UnaryExpression: unary,

  UpdateExpression: (node, tracing, isValueUsed) =>
    isAssignable(node.argument) &&
    asFormula(node, tracing, (formula) => formula.rewriteUpdate(node, isValueUsed)),

  VariableDeclarator: markBareInfinities,

  // Inside, the object would be asked for every temporary.
  WithStatement(node, tracing) {
    tracing.leaveUntraced("the body of a `with` cannot be traced");
    tracing.visit(node.object);
    return true;
  },
};
