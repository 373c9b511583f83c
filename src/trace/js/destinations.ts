// Text that is written straight into a page, as in `node.style.top = y + "px"`, is certain to be the text that arrives.
import type { AnyNode, AssignmentExpression, CallExpression } from "acorn";
import { propertyName, unwrapped } from "../../rewrite/syntax.js";
import { calleeName } from "./syntax.js";

const PROPERTIES = /^(textContent|innerText|innerHTML|nodeValue|cssText)$/;
const METHODS =
  /^(setAttribute(NS)?|setProperty|createTextNode|insertAdjacent(Text|HTML)|(fill|stroke)Text)$/;

/** For an expression, the name of the property or method that is given its value. */
export const destinations = new WeakMap<AnyNode, string>();

export function markAssigned({ left, operator, right }: AssignmentExpression): void {
  if (operator !== "=" || left.type !== "MemberExpression") return;
  const name = propertyName(left);
  if (name && (PROPERTIES.test(name) || calleeName(left.object) === "style"))
    destinations.set(unwrapped(right), name);
}

export function markPassed({ arguments: args }: CallExpression, name: string): void {
  if (METHODS.test(name)) for (const argument of args) destinations.set(unwrapped(argument), name);
}
