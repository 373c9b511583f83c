// Stores into arrays. V8 drops a NaN's payload when an array of numbers changes its layout, and an integer array drops the NaN.
import type { AnyNode, ArrayExpression, AssignmentExpression } from "acorn";
import { isArithmetic, isAssignable, isBitwise, skipTrivia, unwrapped } from "../../../rewrite/syntax.js";
import { markAssigned } from "../destinations.js";
import { asFormula } from "../formula.js";
import { mayBeNaN, mayBeNumber } from "../syntax.js";
import { capture, isPath, type Tracing } from "../tracing.js";
import { watch } from "../watch.js";

/** A longer literal is a table, and each element would take a temporary. */
const MAX_ELEMENTS = 16;

export function arrayLiteral(node: ArrayExpression, tracing: Tracing): boolean {
  const elements = node.elements as AnyNode[];
  const areNumbers =
    elements.length <= MAX_ELEMENTS && elements.every((element) => element && mayBeNumber(element));
  if (!areNumbers || !elements.some(mayBeNaN)) return false;
  tracing.withTemporaries(node, (temporaries) => {
    const positions: number[] = [];
    const names = elements.flatMap((element, position) => {
      tracing.visit(element);
      if (!mayBeNaN(element)) return [];
      positions.push(position);
      return [capture(tracing, element, temporaries.take())];
    });
    const array = temporaries.take();
    const areOrdinary = names.map((name) => `${name}===${name}`).join("&&");
    const mend = tracing.call(["elements", positions], [...names, array]);
    tracing.edits.wrap(node, `(${array}=`, `,${areOrdinary}||${mend},${array})`);
  });
  return true;
}

export function assignment(node: AssignmentExpression, tracing: Tracing): boolean {
  const { left, operator, right } = node;
  markAssigned(node);
  const operation = operator.slice(0, -1);
  const target = unwrapped(left);
  // `NaN` is no literal where it is assigned to.
  if (/^(Number\.)?NaN$/.test(tracing.code.slice(target.start, Math.min(target.end, target.start + 11))))
    return true;
  if (isArithmetic(operation) && isAssignable(left))
    return asFormula(node, tracing, (formula) => formula.rewriteAssignment(node));
  const array =
    operator === "=" && target.type === "MemberExpression" && target.computed ? target.object : undefined;
  if (!isBitwise(operation) && !(array && isPath(array))) return false;
  tracing.visit(left);
  watch(
    tracing,
    right,
    array ? "stored" : "integer",
    tracing.locator.locateInfix(skipTrivia(tracing.code, left.end)),
    array,
  );
  return true;
}
