// Text carries no tag, so a page can only know whose NaN a string holds if it knows which conversions made that very
// string. This counts the conversions before and after a value that goes straight to the page, or into an element's
// description. Only the user's own files pay for it.

import type { AnyNode, CallExpression } from "acorn";
import { literalValue, unwrapped } from "../../../rewrite/syntax.js";
import { METHODS } from "../../../uses/lookup.js";
import { isUsersFile } from "../../model/owners.js";
import { textCounter } from "../helpers.js";
import { calleeName, isOptional, namesBuiltIn } from "../syntax.js";
import type { Surroundings, TableEntry } from "../table.js";
import type { Tracing } from "../tracing.js";
import { capture } from "../tracing.js";

const DESCRIBES_ELEMENT = /^_*(jsxs?|jsxDEV|h|create(Element\w*|VNode|Block))\d*$/;
const PAUSES = /\b(await|yield)\b/;

function mayMakeText(given: AnyNode): boolean {
  const node = unwrapped(given);
  if (node.type === "ConditionalExpression")
    return mayMakeText(node.consequent) || mayMakeText(node.alternate);
  if (node.type === "LogicalExpression") return mayMakeText(node.left) || mayMakeText(node.right);
  if (node.type === "TemplateLiteral") return node.expressions.length > 0;
  if (node.type === "BinaryExpression")
    return (
      node.operator === "+" &&
      [node.left, node.right].some((side) => typeof literalValue(side) === "string" || mayMakeText(side))
    );
  return (
    node.type === "ChainExpression" ||
    (node.type === "CallExpression" && !namesBuiltIn(calleeName(node.callee)))
  );
}

function countAround(node: AnyNode, tracing: Tracing, entry: TableEntry, visit: () => void): void {
  tracing.withTemporaries(node, (temporaries) => {
    const [before, x] = [temporaries.take(), temporaries.take()];
    visit();
    capture(tracing, node, x);
    const count = `${tracing.helper("texts", textCounter)}()`;
    const skip = entry[0] === "made" ? `${before}===${count}||` : "";
    tracing.edits.wrap(node, `(${before}=${count},`, `,${skip}${tracing.call(entry, [before, x])},${x})`);
  });
}

function isFollowed({ start, end }: AnyNode, { locator, code }: Tracing): boolean {
  return isUsersFile(locator.fileAt(0)) && !PAUSES.test(code.slice(start, end));
}

/** `goesTo` is the property or method that is given the value, or the rest of the template that it is put in. */
export function followText(
  node: AnyNode,
  tracing: Tracing,
  goesTo: string | Surroundings,
  visit: () => void,
): void {
  if (mayMakeText(node) && isFollowed(node, tracing))
    countAround(node, tracing, ["made", tracing.locator.locate(node.start), goesTo], visit);
  else visit();
}

export function followArguments(node: CallExpression, name: string, tracing: Tracing): void {
  if (!METHODS.get(name)?.some(({ seen, sort }) => sort === "text" && seen === "in a page")) return;
  for (const argument of node.arguments) {
    const visit = tracing.planned.get(argument) ?? (() => tracing.visit(argument));
    tracing.planned.set(argument, () => followText(argument, tracing, name, visit));
  }
}

/** `jsx("td", props)` and `h("td", text)`. The host checks that it gave an element's description. */
export function describesElement(node: CallExpression, name: string, tracing: Tracing): boolean {
  const [tag, content] = node.arguments;
  if (!content || typeof literalValue(tag) !== "string" || !DESCRIBES_ELEMENT.test(name)) return false;
  if (isOptional(node) || !isFollowed(node, tracing)) return false;
  const entry: TableEntry = ["described", tracing.locator.locate(node.start)];
  countAround(node, tracing, entry, () => tracing.visitAll([node.callee, ...node.arguments]));
  return true;
}
