// One visitor for each kind of syntax that is traced. Each returns whether it dealt with the node's children.
import type { AnyNode, CallExpression, NewExpression } from "acorn";
import { isArithmetic, isAssignable, unwrapped } from "../../rewrite/syntax.js";
import { FormulaRewriter } from "./formula.js";
import { isCompiledFormula, isOperation } from "./syntax.js";
import { type Tracing, watch } from "./tracing.js";

export type Visitor<Node> = (node: Node, tracing: Tracing, isValueUsed: boolean) => boolean;

function asFormula(node: AnyNode, tracing: Tracing, rewrite: (rewriter: FormulaRewriter) => void): true {
  tracing.withTemporaries(node, (temporaries) => rewrite(new FormulaRewriter(tracing, temporaries, node)));
  return true;
}

function operation(node: AnyNode, tracing: Tracing): boolean {
  return isOperation(node) && asFormula(node, tracing, (rewriter) => rewriter.rewriteOperation(node));
}

function asText(nodes: readonly AnyNode[], tracing: Tracing): true {
  for (const node of nodes) {
    if (node.type === "SpreadElement") tracing.visit(node);
    else watch(tracing, node, ["text", tracing.locator.locate(node.start)]);
  }
  return true;
}

/** Code made from text runs untraced, which the report must be able to say. */
function makesCode({ callee, arguments: args }: CallExpression | NewExpression, tracing: Tracing): boolean {
  const inner = unwrapped(callee);
  const named = inner.type === "SequenceExpression" ? inner.expressions.at(-1) : inner;
  const name = named?.type === "Identifier" ? named.name : undefined;
  const text = name === "eval" ? args[0] : name === "Function" ? args.at(-1) : undefined;
  if (!text || text.type === "SpreadElement") return false;
  tracing.visitAll([callee, ...args.filter((argument) => argument !== text)]);
  watch(tracing, text, ["code", tracing.locator.locate(callee.start)], true);
  return true;
}

export const VISITORS: { [Type in AnyNode["type"]]?: Visitor<Extract<AnyNode, { type: Type }>> } = {
  AssignmentExpression: (node, tracing) =>
    isArithmetic(node.operator.slice(0, -1)) &&
    isAssignable(node.left) &&
    asFormula(node, tracing, (rewriter) => rewriter.rewriteAssignment(node)),

  BinaryExpression: operation,

  CallExpression(node, tracing) {
    if (makesCode(node, tracing)) return true;
    const isString = node.callee.type === "Identifier" && node.callee.name === "String";
    return isString ? asText(node.arguments, tracing) : operation(node, tracing);
  },

  ConditionalExpression: isCompiledFormula,

  NewExpression: makesCode,

  TemplateLiteral: (node, tracing) => asText(node.expressions, tracing),

  UnaryExpression: operation,

  UpdateExpression: (node, tracing, isValueUsed) =>
    isAssignable(node.argument) &&
    asFormula(node, tracing, (rewriter) => rewriter.rewriteUpdate(node, isValueUsed)),

  // Inside, the object would be asked for every temporary.
  WithStatement(node, tracing) {
    tracing.leaveUntraced("the body of a `with` cannot be traced");
    tracing.visit(node.object);
    return true;
  },
};
