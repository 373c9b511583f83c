// Keeps a NaN's tag in the props of JSX that is yet to be compiled. They will be an object literal, whose
// fields lose a NaN's payload in V8 if they have held only numbers.

import type { AnyNode } from "acorn";
import { mayBeNaN } from "../../../uses/values.js";
import { safeLiteral } from "../fences.js";
import type { Tracing } from "../tracing.js";
import { withValue } from "../watch.js";

/** What is read of the kinds of JSX node, for which acorn has no types. */
interface Part {
  readonly type: string;
  readonly start: number;
  readonly end: number;
  readonly name?: Part;
  readonly value?: Part | null;
  readonly expression?: AnyNode;
}

interface Element {
  readonly openingElement: { readonly attributes: readonly Part[] };
  readonly children: readonly Part[];
}

const DROPPED_TEXT = /^\s*\n\s*$/;

/** Before a NaN is stored, a literal with the same keys and no numbers makes those fields take any value as it is. */
export function element(node: AnyNode, tracing: Tracing): true {
  const { openingElement, children } = node as unknown as Element;
  const { attributes } = openingElement;
  const text = ({ start, end }: Part): string => tracing.code.slice(start, end);
  const kept = children.filter((child) => !DROPPED_TEXT.test(text(child)));
  const names = attributes.flatMap(({ name }) => (name && text(name) !== "key" ? text(name) : []));
  if (kept.length > 0) names.push("children");
  const twin = `{${names.map((name) => `${safeLiteral(name)}:null`)}}`;
  for (const part of [...attributes, ...kept]) {
    const isProp = part.type === "JSXAttribute" || kept.length === 1;
    const holder = part.type === "JSXAttribute" ? part.value : part;
    const value = isProp && holder?.type === "JSXExpressionContainer" ? holder.expression : undefined;
    if (!value || !mayBeNaN(value)) tracing.visit(part as AnyNode);
    else withValue(tracing, value, (x) => `${x}===${x}||${twin},${x}`);
  }
  return true;
}
