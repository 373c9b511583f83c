// Tells the code that snan compiled for a marker, such as `checked.uses()`, from the user's own code.
// The compiler marks what it wrote. Output that is minified, or of an earlier release, is known by its whole shape.
import type {
  AnyNode,
  AssignmentExpression,
  BinaryExpression,
  ConditionalExpression,
  FunctionDeclaration,
  LogicalExpression,
} from "acorn";
import { holdsSites } from "../../markers/detect.js";
import { OWN_MARK } from "../../markers/own-code.js";
import { isNamed, literalValue, propertyName, unwrapped } from "../../rewrite/syntax.js";
import type { Tracing } from "./tracing.js";

const CALLS_RUNTIME = /\.operators(\.objects|\.boxes)?\.(redo|run|copy|assign|is)\b/;
const TEMPORARY = /(?<![\w$])\$o_*t?\d+\b/;
const SUPPORT_FUNCTION = /^\$o_+[a-z]/;
const SLOW_PATH = /^\.operators(\.objects|\.boxes)?(\.redo\(\)(\.step\(\))+\.cell|\.run\(\))\[0\]$/;

export function holdsMarkerOutput(code: string): boolean {
  return holdsSites(code) || CALLS_RUNTIME.test(code);
}

/** Such a name would tell the user nothing. */
export function quotesTemporary(text: string): boolean {
  return TEMPORARY.test(text);
}

/** For one of the marker's temporaries, the user's expression that was put in it. Any other node is itself. */
export function heldIn(node: AnyNode, { ancestors, hasMarkers }: Tracing): AnyNode {
  if (!hasMarkers || node.type !== "Identifier" || !TEMPORARY.test(node.name)) return node;
  const steps = ancestors.flatMap((one) => (one.type === "SequenceExpression" ? one.expressions : []));
  const step = steps.findLast(
    (one) => one.type === "AssignmentExpression" && one.end <= node.start && isNamed(one.left, node.name),
  );
  return (step as AssignmentExpression | undefined)?.right ?? node;
}

/** Whether a comparison of a value with itself is the marker's. */
export function isMarkersTest({ left, right }: BinaryExpression, tracing: Tracing): boolean {
  if (!tracing.hasMarkers) return false;
  return (
    tracing.code.endsWith(OWN_MARK, right.start) || (left.type === "Identifier" && TEMPORARY.test(left.name))
  );
}

/** Whether it is the `||` that puts the marker's test after a comparison. */
export function isMarkersChoice({ right }: LogicalExpression, tracing: Tracing): boolean {
  const test = right.type === "LogicalExpression" ? right.left : undefined;
  return test?.type === "BinaryExpression" && isMarkersTest(test, tracing);
}

/** A chain of members and calls from its last `.operators` on, without the arguments. */
function chainOf(given: AnyNode): string {
  const node = unwrapped(given);
  if (node.type === "AssignmentExpression") return chainOf(node.right);
  if (node.type === "CallExpression") return `${chainOf(node.callee)}()`;
  if (node.type !== "MemberExpression") return "";
  const name = propertyName(node);
  if (name === "operators") return ".operators";
  return chainOf(node.object) + (name ? `.${name}` : `[${literalValue(node.property)}]`);
}

/** Its fast path makes NaNs only to throw them away. */
export function isCompiledFormula(
  { consequent, alternate }: ConditionalExpression,
  tracing: Tracing,
): boolean {
  if (!tracing.hasMarkers) return false;
  return (
    tracing.code.endsWith(`?${OWN_MARK}`, consequent.start) ||
    [alternate, consequent].some((branch) => SLOW_PATH.test(chainOf(branch)))
  );
}

/** One of the functions that `checked.uses()` adds to a file. */
export function isSupportFunction(
  { id }: Pick<FunctionDeclaration, "id"> | { id: null },
  tracing: Tracing,
): boolean {
  return (
    tracing.hasMarkers &&
    id !== null &&
    (tracing.code.startsWith(OWN_MARK, id.end) || SUPPORT_FUNCTION.test(id.name))
  );
}
