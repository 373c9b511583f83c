// Names the built-in that an expression stands for, as the table of uses does: `Date`, `node:querystring.encode`.
import type { AnyNode } from "acorn";
import { assignmentsIn, type Scopes } from "../rewrite/scopes.js";
import { GLOBAL_OBJECT, isNamed, lastOf, propertyName } from "../rewrite/syntax.js";

/** These modules export what is also global. */
const GLOBAL_EXPORTS = /^node:(buffer|timers|url|util)\./;
/** So many variables are followed, which also ends a cycle. */
const MAX_ALIASES = 4;
/** What compilers put around a `require` to give it a default export. */
const INTEROP = /^_+(toESM|import(Default|Star)|interop\w+)\d*$/i;

/** Vitest hands on a request as it has resolved it. */
const RESOLVED = /\/node_modules\/(?:\.vite\/.*\/)?(vue|svelte)\b(?:\/src(\/internal\/\w+))?/;

function moduleOf(request: AnyNode | undefined): string | undefined {
  const name = request?.type === "Literal" ? request.value : undefined;
  if (typeof name !== "string") return undefined;
  const [, framework, side] = name.match(RESOLVED) ?? [];
  return `node:${framework ? framework + (side ?? "") : name.replace(/^node:/, "")}`;
}

function memberOf(holder: string | undefined, key: string | undefined): string | undefined {
  if (holder === undefined || key === undefined) return undefined;
  if (GLOBAL_OBJECT.test(holder)) return key;
  if (key === "default") return holder;
  return `${holder}.${key}`
    .replace("node:timers.promises", "node:timers/promises")
    .replace(GLOBAL_EXPORTS, "");
}

function pathOfVariable(name: string, scopes: Scopes, aliases: number): string | undefined {
  const binding = scopes.bindingOf(name);
  if (!binding) return name;
  const { kind, key, scope, source } = binding;
  if (!source || aliases === MAX_ALIASES) return undefined;
  const value = lastOf(source);
  const path = kind === "import" ? moduleOf(value) : pathOf(value, scopes, aliases + 1);
  // Compilers keep a module in a `var`.
  const isSteady =
    kind === "const" || (path?.startsWith("node:") && !assignmentsIn(scope).anywhere.has(name));
  if (!isSteady) return undefined;
  const isWhole = key === undefined || (value.type === "MemberExpression" && propertyName(value) === key);
  return isWhole ? path : memberOf(path, key);
}

/** Follows imports, `require` and constants. */
export function pathOf(expression: AnyNode, scopes: Scopes, aliases = 0): string | undefined {
  const node = lastOf(expression);
  switch (node.type) {
    case "Identifier":
      return pathOfVariable(node.name, scopes, aliases);
    case "MemberExpression":
      return node.optional ? undefined : memberOf(pathOf(node.object, scopes, aliases), propertyName(node));
    case "AwaitExpression": {
      const { argument } = node;
      if (argument.type === "ImportExpression") return moduleOf(argument.source);
      const isVitests = argument.type === "CallExpression" && isNamed(argument.callee, "__vite_ssr_import__");
      return isVitests ? moduleOf(argument.arguments[0]) : undefined;
    }
    case "CallExpression": {
      const [callee, [first]] = [node.callee.type === "Identifier" ? node.callee.name : "", node.arguments];
      if (callee === "require") return moduleOf(first);
      return first && INTEROP.test(callee) ? pathOf(first, scopes, aliases) : undefined;
    }
    default:
      return undefined;
  }
}

/** The specifier of the module that the expression is an export of. */
export function requestOf(expression: AnyNode, scopes: Scopes): string | undefined {
  return pathOf(expression, scopes)?.match(/^node:(.+)\.[\w$]+$/)?.[1];
}
