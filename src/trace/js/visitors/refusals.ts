// Marks code that builds an error's message. The runtime is told as that code starts, so that it knows a NaN
// that is only quoted there.
import type { AnyNode, BlockStatement, NewExpression, ThrowStatement } from "acorn";
import { unwrapped } from "../../../rewrite/syntax.js";
import type { Tracing } from "../tracing.js";

function mayQuote(given: AnyNode): boolean {
  const node = unwrapped(given);
  if (node.type === "NewExpression") return node.arguments.some(mayQuote);
  if (node.type === "TemplateLiteral") return node.expressions.length > 0;
  return /^(Call|Binary|Conditional)Expression$/.test(node.type);
}

function announcement({ start, end }: AnyNode, tracing: Tracing): string {
  return tracing.call(["refusal", tracing.locator.locate(start), tracing.locator.locate(end - 1)], []);
}

export function throwStatement(node: ThrowStatement, tracing: Tracing): boolean {
  if (!tracing.hasTemporaries || !mayQuote(node.argument)) return false;
  tracing.visit(node.argument);
  tracing.edits.wrap(node, `{${announcement(node, tracing)};`, "}");
  return true;
}

/** A branch that makes its message first, and then throws. */
export function refusingBlock(node: BlockStatement, tracing: Tracing): false {
  const refuses = node.body.length > 1 && node.body[node.body.length - 1].type === "ThrowStatement";
  if (refuses && tracing.hasTemporaries && tracing.ancestors.at(-2)?.type === "IfStatement")
    tracing.edits.append(node.start + 1, `${announcement(node, tracing)};`);
  return false;
}

/** An error that is returned, or given to a callback. */
export function newError(node: NewExpression, tracing: Tracing): boolean {
  if (tracing.ancestors.at(-2)?.type === "ThrowStatement" || !mayQuote(node)) return false;
  tracing.withTemporaries(node, () => {
    tracing.visitAll([node.callee, ...node.arguments]);
    tracing.edits.wrap(node, `(${announcement(node, tracing)},`, ")");
  });
  return true;
}
