// Decides from syntax alone which expressions may make or hold a NaN, and which the tracer can skip.
import type { AnyNode, CallExpression } from "acorn";
import { MATH_ARITY } from "../../rewrite/math.js";
import { isArithmetic, literalValue, propertyName, unwrapped } from "../../rewrite/syntax.js";
import { NEVER_NAN } from "../../uses/values.js";
import { isPath, type Tracing } from "./tracing.js";

/** Gives NaN past the end of a string. Parsers do that on purpose, and compare what they get. */
export const CHARACTER_READ = "charCodeAt";
/** Bundlers read these calls. */
const LOADERS = /^(require|__(webpack|vite|turbopack)\w*)$/;
const PARSERS = /^(Number|parseFloat|parseInt)$/;
const ALIAS = /([\w$]+)\s?[=:]\s?(?:[\w$]+\s?\|\|\s?)?Math\b(?:\.[a-z]\w*\b)?(?![.([])/g;

export function mayBeDate(given: AnyNode): boolean {
  const node = unwrapped(given);
  return /^(Identifier|(Member|Call|New|Chain|Await)Expression)$/.test(node.type);
}

export function mayBeNumber(node: AnyNode): boolean {
  const inner = unwrapped(node);
  return inner.type === "Literal" ? typeof inner.value === "number" : !NEVER_NAN.test(inner.type);
}

export function mathAliasesIn(code: string): Set<string> {
  const aliases = new Set<string>();
  // Each mention is searched on its own, since the pattern would be slow over a whole file.
  for (const { index } of code.matchAll(/\bMath\b/g))
    for (const [, name] of code.slice(Math.max(0, index - 80), index + 20).matchAll(ALIAS)) aliases.add(name);
  return aliases;
}

/** The last name in a callee: `f`, in `f`, `a.f` and `(0, a.f)`. */
export function calleeName(callee: AnyNode): string | undefined {
  const node = unwrapped(callee);
  if (node.type === "SequenceExpression") return calleeName(node.expressions[node.expressions.length - 1]);
  return node.type === "Identifier"
    ? node.name
    : node.type === "MemberExpression"
      ? propertyName(node)
      : undefined;
}

export function namesBuiltIn(name = ""): boolean {
  return PARSERS.test(name) || (MATH_ARITY.has(name) && name !== "imul" && name !== "clz32");
}

/** Whether a `Math` function could have been put there: in a parameter, or a variable that starts as no function. */
function mayHoldBuiltIn(callee: AnyNode, { scopes, mathAliases }: Tracing): boolean {
  const name = calleeName(callee);
  if (callee.type === "MemberExpression") {
    const isOfDate = calleeName(callee.object) === "Date" && (name === "parse" || name === "UTC");
    const isLogger = name === "log" && calleeName(callee.object) === "console";
    return name === undefined || isOfDate || (namesBuiltIn(name) && !isLogger) || mathAliases.has(name);
  }
  if (callee.type !== "Identifier" || LOADERS.test(callee.name)) return false;
  if (namesBuiltIn(name) || mathAliases.has(callee.name)) return true;
  const binding = scopes.bindingOf(callee.name);
  if (!binding || binding.kind === "import" || binding.kind === "declared") return false;
  return (
    !binding.source ||
    /^(Identifier|(Member|Conditional|Logical)Expression)$/.test(unwrapped(binding.source).type)
  );
}

/** The runtime checks what the function really was. */
function mayCallBuiltIn(node: CallExpression, tracing: Tracing): boolean {
  const { callee, arguments: args } = node;
  if (node.optional || !isPath(callee) || (callee.type === "MemberExpression" && isOptional(callee)))
    return false;
  const name = calleeName(callee);
  if (callee.type === "MemberExpression" && (name === "apply" || name === "call"))
    return args.length > 1 && mayHoldBuiltIn(callee.object, tracing) && args[0].type !== "ThisExpression";
  const takesNumbers = args.length > 0 && args.every((one) => !/Function|^Object|^This/.test(one.type));
  return (takesNumbers || namesBuiltIn(name)) && mayHoldBuiltIn(callee, tracing);
}

/** A call inside `a?.b.c()` cannot be put in parentheses, which would end the chain. */
export function isOptional(node: AnyNode): boolean {
  if (node.type === "CallExpression") return node.optional || isOptional(node.callee);
  return node.type === "MemberExpression" && (node.optional || isOptional(node.object));
}

/** Whether the node is an operation that can join others in one checked expression. */
export function isOperation(node: AnyNode, tracing: Tracing): boolean {
  if (node.type === "BinaryExpression") return isArithmetic(node.operator) && !tracing.isIdiom(node);
  if (node.type === "CallExpression") return mayCallBuiltIn(node, tracing);
  return node.type === "UnaryExpression" && isArithmetic(node.operator) && literalValue(node) === undefined;
}
