// Finds what looks like a marker in a bundle that has been compiled. A bundler can hide what it is called on,
// behind a renamed export or in a string for `eval`, and it would then throw when it runs.
import type { AnyNode } from "acorn";
import { parseAnyDialect } from "../rewrite/dialects.js";
import { Scopes } from "../rewrite/scopes.js";
import { childrenOf, propertyName, unwrapped } from "../rewrite/syntax.js";

const CALL = /\.\s*(operators|uses)\s*\(/;

/** The expressions that the node evaluates for their effects alone. */
function effectsOf(node: AnyNode): (AnyNode | null | undefined)[] {
  if (node.type === "ExpressionStatement")
    return node.expression.type === "SequenceExpression" ? node.expression.expressions : [node.expression];
  if (node.type === "SequenceExpression") return node.expressions.slice(0, -1);
  return node.type === "ForStatement" ? [node.init] : [];
}

function isNewObject({ type }: AnyNode): boolean {
  return type === "ObjectExpression" || type === "NewExpression";
}

/** A module that is loaded on demand assigns to its variables later. */
function isGivenNewObject(name: string, node: AnyNode): boolean {
  const isTarget =
    node.type === "AssignmentExpression" && node.left.type === "Identifier" && node.left.name === name;
  return (
    (isTarget && isNewObject(node.right)) || childrenOf(node).some((child) => isGivenNewObject(name, child))
  );
}

/** Whether the object is plainly the program's own, whose method only shares a marker's name. */
function isOwnObject(object: AnyNode, scopes: Scopes): boolean {
  const node = unwrapped(object);
  if (node.type === "MemberExpression") return isOwnObject(node.object, scopes);
  if (node.type !== "Identifier") return /^(This|New)Expression$|^Super$/.test(node.type);
  const { kind, scope, source } = scopes.bindingOf(node.name) ?? {};
  if (source) return isNewObject(source);
  if (kind === "var") return isGivenNewObject(node.name, scope as AnyNode);
  return kind === "declared" || (kind === "other" && "params" in (scope as AnyNode));
}

function looksLikeMarker(node: AnyNode, scopes: Scopes): boolean {
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return false;
  const method = propertyName(node.callee);
  const takesOptions = node.arguments[0]?.type === "ObjectExpression";
  const isNamed = method === "operators" || method === "uses";
  return isNamed && (node.arguments.length === 0 || takesOptions) && !isOwnObject(node.callee.object, scopes);
}

function evaluatedText(node: AnyNode): string | undefined {
  if (node.type !== "CallExpression" || node.callee.type !== "Identifier" || node.callee.name !== "eval")
    return undefined;
  const [argument] = node.arguments;
  // webpack may pass the text through a function, for Trusted Types.
  const text = argument?.type === "CallExpression" ? argument.arguments[0] : argument;
  return text?.type === "Literal" && typeof text.value === "string" ? text.value : undefined;
}

/** The offset of the first one. Code that cannot be parsed cannot run either, and has none. */
export function findLeftover(code: string, file: string): number | undefined {
  if (!CALL.test(code)) return undefined;
  const scopes = new Scopes();
  const search = (node: AnyNode): number | undefined => {
    const text = evaluatedText(node);
    if (text && findLeftover(text, file) !== undefined) return node.start;
    scopes.enter(node);
    let found = effectsOf(node).find((effect) => effect && looksLikeMarker(effect, scopes))?.start;
    for (const child of childrenOf(node)) found ??= search(child);
    scopes.leave(node);
    return found;
  };
  try {
    return search(parseAnyDialect(code, file));
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}
