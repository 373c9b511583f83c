// Rewrites code that stores a value. V8 drops a NaN's payload in a field or an array that has held only
// numbers, and an integer array drops the NaN.

import type {
  AnyNode,
  ArrayExpression,
  AssignmentExpression,
  MemberExpression,
  ObjectExpression,
  Property,
} from "acorn";
import type { Location } from "../../../rewrite/locator.js";
import {
  isArithmetic,
  isAssignable,
  isBitwise,
  propertyName,
  skipTrivia,
  unwrapped,
} from "../../../rewrite/syntax.js";
import { mayBeNaN } from "../../../uses/values.js";
import { asFormula } from "../formula.js";
import { floatsTest } from "../helpers.js";
import { isOperation, mayBeNumber } from "../syntax.js";
import { capture, isPath, type Tracing } from "../tracing.js";
import { watch } from "../watch.js";
import { followText } from "./texts.js";

/** A longer literal is a table, and each element would take a temporary. Only its own `NaN`s are looked after. */
const MAX_ELEMENTS = 16;
const MAX_NANS_IN_TABLE = 256;

function isLiteralNaN(node: AnyNode, { code }: Tracing): boolean {
  return (
    node.end - node.start <= "Number.NaN".length && /^(Number\.)?NaN$/.test(code.slice(node.start, node.end))
  );
}

export function arrayLiteral(node: ArrayExpression, tracing: Tracing): boolean {
  const elements = node.elements as AnyNode[];
  if (!elements.every((element) => element && mayBeNumber(element))) return false;
  const isKept = (element: AnyNode): boolean =>
    elements.length <= MAX_ELEMENTS ? mayBeNaN(element) : isLiteralNaN(element, tracing);
  const { length: count } = elements.filter(isKept);
  if (count === 0 || count > MAX_NANS_IN_TABLE) return false;
  tracing.withTemporaries(node, (temporaries) => {
    const positions: number[] = [];
    const names = elements.flatMap((element, position) => {
      tracing.visit(element);
      if (!isKept(element)) return [];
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

const readByTools = new WeakSet<AnyNode>();

/** For object literals that loaders and bundlers read without running them, such as a module's exports. */
export function leaveLiterals(nodes: readonly AnyNode[]): void {
  for (const node of nodes) readByTools.add(unwrapped(node));
}

/** Whether the node is an object literal whose values may be rewritten. */
export function isOpenLiteral(node: AnyNode | undefined): boolean {
  return node?.type === "ObjectExpression" && !readByTools.has(node);
}

function keyOf(property: AnyNode): string | undefined {
  if (property.type !== "Property" || property.computed) return undefined;
  const { key } = property;
  return key.type === "Identifier" ? key.name : key.type === "Literal" ? String(key.value) : undefined;
}

export function objectLiteral(node: ObjectExpression, tracing: Tracing): boolean {
  if (node.properties.length > MAX_ELEMENTS || readByTools.has(node)) return false;
  const keys = node.properties.map(keyOf);
  // What follows a field may replace it.
  const lastUnknown = keys.lastIndexOf(undefined);
  const fields = (node.properties as Property[]).filter(
    ({ value }, i) =>
      i > lastUnknown && keys[i] !== "__proto__" && keys.lastIndexOf(keys[i]) === i && mayBeNaN(value),
  );
  if (fields.length === 0) return false;
  tracing.withTemporaries(node, (temporaries) => {
    const names = node.properties.flatMap((property) => {
      tracing.visit(property);
      if (property.type !== "Property" || !fields.includes(property)) return [];
      const name = capture(tracing, property.value, temporaries.take());
      if (property.shorthand) tracing.edits.wrap(property, `${keyOf(property)}:`, "");
      return [name];
    });
    const object = temporaries.take();
    const areOrdinary = names.map((name) => `${name}===${name}`).join("&&");
    const mend = tracing.call(["fields", fields.map(keyOf) as string[]], [...names, object]);
    tracing.edits.wrap(node, `(${object}=`, `,${areOrdinary}||${mend},${object})`);
  });
  return true;
}

function mayBeIndex(member: MemberExpression): boolean {
  return member.object.type !== "Super" && propertyName(member) === undefined;
}

/** A float array makes a NaN of `undefined`, so the array must be at hand for any value that is no number. */
function storesElement(
  node: AssignmentExpression,
  at: Location,
  tracing: Tracing,
  isValueUsed: boolean,
): void {
  const { object, property } = unwrapped(node.left) as MemberExpression;
  tracing.withTemporaries(node, (temporaries) => {
    const values = [temporaries.take(), temporaries.take(), temporaries.take()];
    const [array, , x] = values;
    tracing.visitAll([node.left, node.right]);
    for (const [i, part] of [object, property, node.right].entries()) capture(tracing, part, values[i]);
    const call = tracing.call(["field", at, { path: [0, 1] }], values);
    const isOrdinary = `typeof ${x}=="number"?${x}===${x}:!${tracing.helper("floats", floatsTest)}(${array})`;
    tracing.edits.wrap(node.right, "(", `,(${isOrdinary})?${x}:${call})`);
    if (isValueUsed) tracing.edits.wrap(node, "(", `,${x})`);
  });
}

export function assignment(node: AssignmentExpression, tracing: Tracing, isValueUsed: boolean): boolean {
  const { left, operator, right } = node;
  const operation = operator.slice(0, -1);
  const target = unwrapped(left);
  // `NaN` is no literal where it is assigned to.
  if (isLiteralNaN(target, tracing)) return true;
  if (isArithmetic(operation) && isAssignable(left))
    return asFormula(node, tracing, (formula) => formula.rewriteAssignment(node));
  const at = (): Location => tracing.locator.locateInfix(skipTrivia(tracing.code, left.end));
  const member = operator === "=" && target.type === "MemberExpression" ? target : undefined;
  const isExport = /^(module\.)?exports\b/.test(tracing.code.slice(target.start, target.start + 15));
  if (isExport) leaveLiterals([right]);
  const isField = member && !isExport && member.property.type !== "PrivateIdentifier" && isPath(member);
  const array = member?.computed && isPath(member.object) ? member.object : undefined;
  const mayBeOther = mayBeNaN(right) && !isOperation(unwrapped(right), tracing);
  if (member?.computed && !isExport && mayBeOther && mayBeIndex(member)) {
    storesElement(node, at(), tracing, isValueUsed);
    return true;
  }
  const property = member && !isExport && propertyName(member);
  if (property) {
    tracing.visit(left);
    const visit = () =>
      isField ? watch(tracing, right, "field", at(), { subject: member }) : tracing.visit(right);
    followText(right, tracing, property, visit);
    return true;
  }
  if (!isBitwise(operation) && !isField && !array) return false;
  tracing.visit(left);
  if (isField) watch(tracing, right, "field", at(), { subject: member });
  else watch(tracing, right, array ? "stored" : "integer", at(), { subject: array });
  // `x |= 0` uses the variable too, which can be read twice.
  if (target.type === "Identifier" && tracing.scopes.bindingOf(target.name)) {
    const { name } = target;
    tracing.withTemporaries(node, () =>
      tracing.edits.wrap(node, `(${name}===${name}||${tracing.call(["integer", at()], [name])},`, ")"),
    );
  }
  return true;
}
