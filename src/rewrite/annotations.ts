// A comment such as the one that calls a call pure speaks of what follows it, so no edit may come between the two.
import type { AnyNode } from "acorn";
import { childrenOf, skipTrivia } from "./syntax.js";

/** A line comment that ends in such text is not one, and an edit must not land inside it. */
const ANNOTATION =
  /\/\*[\s*]*[@#]__(?:PURE|NO_SIDE_EFFECTS|INLINE|NOINLINE)__\s*\*\/(?<!\/\/.{0,200}(?=\s*[\r\n]))/g;
const ANNOTATED = /^(Call|New|Parenthesized|(Arrow)?Function)Expression$|Declaration$/;

/** Moves the start of each annotated node back to its comment, and that of the nodes around it which start there too. */
export function includeAnnotations(program: AnyNode, code: string): void {
  const comments = new Map<number, number>();
  for (const { index } of [...code.matchAll(ANNOTATION)].reverse())
    comments.set(skipTrivia(code, index), index);
  const search = (node: AnyNode): void => {
    const { start } = node;
    if (!/^(TemplateElement|JSXText)$/.test(node.type)) node.start = comments.get(start) ?? start;
    if (ANNOTATED.test(node.type)) comments.delete(start);
    childrenOf(node).forEach(search);
  };
  if (comments.size > 0) childrenOf(program).forEach(search);
}
