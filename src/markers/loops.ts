// A test beside each store makes a tight loop take two or three times as long, though a float array needs none. So a
// simple loop is written twice, and its arrays are tested once, before it starts:
//
//   for (...) b[i] = x;   =>   {if($takesNaN(b)){for (...) b[i] = x;}else for (...) b[i] = (x!==x&&..., x);}
import type { AnyNode } from "acorn";
import { LINE_BREAKS } from "../rewrite/lines.js";
import { assignmentsIn, type Scopes } from "../rewrite/scopes.js";
import { childrenOf } from "../rewrite/syntax.js";
import { mathName } from "./syntax.js";

const MAX_LENGTH = 2000;
const LOOP = /^(For|While|DoWhile)Statement$/;
/** What means the same on one line, and holds nothing that looks like a comment. */
const PLAIN =
  /^((Block|Expression|If|Break|Continue|Empty)Statement|Variable\w+|(Private)?Identifier|(Assignment|Binary|Conditional|Logical|Member|Parenthesized|Sequence|This|Unary|Update|TSAs|TSNonNull)Expression|TS(TypeAnnotation|TypeReference|NumberKeyword))$/;
const ENDS_IN_SEMICOLON = /^((Expression|Break|Continue)Statement|VariableDeclaration)$/;
const COMMENT = /\/\/.*|\/\*[\s\S]*?\*\//g;

function isPlain(node: AnyNode, scopes: Scopes): boolean {
  if (node.type === "Literal") return typeof node.value !== "string" && !node.regex;
  const isMath = node.type === "CallExpression" && mathName(node, scopes) !== undefined;
  const hasLabel = "label" in node && Boolean(node.label);
  return (
    (isMath || PLAIN.test(node.type)) &&
    !hasLabel &&
    childrenOf(node).every((child) => isPlain(child, scopes))
  );
}

export function isSimpleLoop(node: AnyNode, scopes: Scopes): boolean {
  return (
    LOOP.test(node.type) &&
    node.end - node.start <= MAX_LENGTH &&
    childrenOf(node).every((child) => isPlain(child, scopes))
  );
}

/** Whether the variable can be read ahead of the loop, and keeps that value throughout. */
export function isFixedOver(loop: AnyNode, name: string, scopes: Scopes): boolean {
  const { scope, source } = scopes.bindingOf(name) ?? {};
  const isEarlier =
    !!scope && scope.start <= loop.start && scope !== loop && (source?.end ?? 0) <= loop.start;
  return isEarlier && scopes.isPrivate(name) && !assignmentsIn(loop).anywhere.has(name);
}

/** The loop's text with spaces for its comments and line breaks, so that every offset stays. */
export function onOneLine({ start, end }: AnyNode, code: string): string {
  const blank = (text: string): string => " ".repeat(text.length);
  return code.slice(start, end).replace(COMMENT, blank).replace(LINE_BREAKS, blank);
}

/** Where the loop's body leaves a semicolon to a line break. */
export function missingSemicolons(body: AnyNode, code: string): number[] {
  if (ENDS_IN_SEMICOLON.test(body.type)) return code[body.end - 1] === ";" ? [] : [body.end];
  return childrenOf(body).flatMap((child) => missingSemicolons(child, code));
}
