// Rewrites calls to `eval`. `Function` needs no visitor, since the runtime stands in for it.
import type { AnyNode } from "acorn";
import { GLOBAL_OBJECT, propertyName, unwrapped } from "../../../rewrite/syntax.js";
import type { Tracing } from "../tracing.js";
import { passThrough, withValue } from "../watch.js";
import { type Call, visitCall } from "./arguments.js";

const ALIAS =
  /(?<![\w$.])([\w$]+)\s*=\s*(?:\(0,\s*|(?:globalThis|window|self|global)\.)?eval\b(?!\)?\s*[.(])/g;

const aliases = new WeakMap<Tracing, ReadonlySet<string>>();

function isAlias(name: string, tracing: Tracing): boolean {
  if (!aliases.has(tracing)) {
    const found = /\beval\b/.test(tracing.code) ? [...tracing.code.matchAll(ALIAS)] : [];
    aliases.set(tracing, new Set(found.map((match) => match[1])));
  }
  return aliases.get(tracing)?.has(name) === true;
}

/** Code that reads the node's value again, if that may be `eval`. */
function evalIn(given: AnyNode, tracing: Tracing): string | undefined {
  const node = unwrapped(given);
  if (node.type === "SequenceExpression") return evalIn(node.expressions.at(-1) as AnyNode, tracing);
  if (node.type === "Identifier")
    return node.name === "eval" || isAlias(node.name, tracing) ? node.name : undefined;
  if (node.type !== "MemberExpression" || propertyName(node) !== "eval") return undefined;
  return node.object.type === "Identifier" && GLOBAL_OBJECT.test(node.object.name)
    ? `${node.object.name}.eval`
    : undefined;
}

/** An `eval` that is kept in a property or returned may be called from anywhere. */
export function noteEscapingEval(node: AnyNode, tracing: Tracing): void {
  const parent = tracing.ancestors.at(-1);
  if (
    parent?.type === "ReturnStatement" ||
    (parent?.type === "AssignmentExpression" && parent.left.type === "MemberExpression") ||
    // Tables of all the built-ins have quoted keys, and are never called through.
    (parent?.type === "Property" && parent.value === node && parent.key.type === "Identifier")
  )
    tracing.leaveUntraced("the calls of an `eval` that is handed on cannot be seen");
}

/** Has the runtime rewrite the text, or own up to an `eval` whose text it will not see. */
export function makesCode(node: Call, name: string, tracing: Tracing): boolean {
  const callee = unwrapped(node.callee);
  const isMethod = callee.type === "MemberExpression" && /^(call|apply|bind)$/.test(name);
  const called = evalIn(isMethod ? callee.object : callee, tracing);
  // A minifier gives an alias's short name to much else.
  const isHandedOn = (argument: AnyNode): boolean => /eval/i.test(evalIn(argument, tracing) ?? "");
  if (called === undefined && !node.arguments.some(isHandedOn)) return false;
  const at = tracing.locator.locate(node.start);
  const textAt = isMethod && name === "call" ? 1 : 0;
  return visitCall(node, tracing, (argument, position) => {
    if (called === undefined) {
      if (isHandedOn(argument)) passThrough(tracing, argument, ["code", at]);
      return isHandedOn(argument);
    }
    if (position !== textAt) return false;
    if (!isMethod || name === "call")
      withValue(tracing, argument, (text) => tracing.call(["code", at], [called, text]));
    else withValue(tracing, argument, (text) => `${tracing.call(["code", at], [called])},${text}`);
    return true;
  });
}
