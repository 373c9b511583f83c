// Knows the functions that test for a NaN, for the markers and the tracer alike. A namesake of the user's is none.
import type { AnyNode } from "acorn";
import type { Scopes } from "../rewrite/scopes.js";
import { lastOf, propertyName } from "../rewrite/syntax.js";
import { pathOf } from "./paths.js";

/** What each answers for a NaN. */
const ANSWERS: ReadonlyMap<string | undefined, boolean> = new Map([
  ["isNaN", true],
  ["isException", true],
  ["unwrapOr", true],
  ["isFinite", false],
  ["isInteger", false],
  ["isSafeInteger", false],
]);
/** The language's own, or a package's, as lodash has them. A project may export snan's again from a file of its own. */
const KNOWN = /^(Number\.)?is\w+$|^node:[^.]|^node:.*\.(isException|unwrapOr)$/;

export interface Guard {
  readonly name: string;
  readonly answer: boolean;
  /** It is a global one, which converts its argument first. */
  readonly converts: boolean;
}

/** Also follows `var isFinite = Number.isFinite || fallback`. */
function pathOfCallee(callee: AnyNode, scopes: Scopes): string | undefined {
  const source = callee.type === "Identifier" ? scopes.bindingOf(callee.name)?.source : undefined;
  const first = source?.type === "LogicalExpression" ? source.left : source;
  return pathOf(callee, scopes) ?? (first?.type === "MemberExpression" ? pathOf(first, scopes) : undefined);
}

export function guardOf(given: AnyNode, scopes: Scopes): Guard | undefined {
  const callee = lastOf(given);
  // Most calls are told by their last name, which is far quicker than following it.
  if (callee.type === "MemberExpression" && !ANSWERS.has(propertyName(callee))) return undefined;
  const path = pathOfCallee(callee, scopes) ?? "";
  const name = path.slice(path.lastIndexOf(".") + 1);
  const answer = ANSWERS.get(name);
  return answer !== undefined && KNOWN.test(path) ? { name, answer, converts: path === name } : undefined;
}
