// Tells the code that snan compiled for a marker, such as `checked.uses()`, from the user's own code.
import type { AnyNode, BinaryExpression, FunctionDeclaration } from "acorn";
import { OWN_TEST } from "../../operators/own-code.js";
import { literalValue, propertyName, unwrapped } from "../../rewrite/syntax.js";

/** Its temporaries, whose tests for NaN are not the user's, and whose names would tell the user nothing. */
export const MARKERS_TEMPORARY: RegExp = /(?<![\w$])\$o_*t?\d+\b/;

/** Whether a comparison of a value with itself is the marker's. Released output has only its temporaries to show. */
export function isMarkersTest({ left, right }: BinaryExpression, code: string): boolean {
  return (
    code.endsWith(OWN_TEST, right.start) || (left.type === "Identifier" && MARKERS_TEMPORARY.test(left.name))
  );
}

function isSlowPath(branch: AnyNode): boolean {
  const node = unwrapped(branch);
  if (node.type === "AssignmentExpression") return isSlowPath(node.right);
  if (node.type === "CallExpression") return isSlowPath(node.callee);
  if (node.type !== "MemberExpression") return false;
  const name = propertyName(node) ?? "";
  if (literalValue(node.property) === 0 || /^(cell|step)$/.test(name)) return isSlowPath(node.object);
  const owner = node.object.type === "MemberExpression" ? propertyName(node.object) : undefined;
  return name === "redo" || (name === "run" && (owner === "operators" || owner === "objects"));
}

/** Compiled operators, perhaps minified since. Their fast path makes NaNs only to throw them away. */
export function isCompiledFormula(node: AnyNode): boolean {
  if (node.type !== "ConditionalExpression") return false;
  return [node.alternate, node.consequent].some(
    (branch) => branch.type === "MemberExpression" && isSlowPath(branch),
  );
}

/** One of the functions that `checked.uses()` adds to a file. */
export function isSupportFunction({ id }: Pick<FunctionDeclaration, "id"> | { id: null }): boolean {
  return /^\$o_+[a-z]/.test(id?.name ?? "");
}
