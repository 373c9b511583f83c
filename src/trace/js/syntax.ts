// Questions about the syntax tree.
import type { AnyNode, CallExpression } from "acorn";

const ARITHMETIC: ReadonlySet<string> = new Set(["+", "-", "*", "/", "%", "**"]);
const PARSERS: readonly string[] = ["parseFloat", "parseInt"];
/** Fixed, not read from this engine's `Math`: the code may run on another. */
const MATH: readonly string[] =
  `abs acos acosh asin asinh atan atan2 atanh cbrt ceil cos cosh exp expm1 f16round
  floor fround hypot log log10 log1p log2 max min pow round sign sin sinh sqrt sumPrecise tan tanh trunc`.split(
    /\s+/,
  );
const TRIVIA = /(?:\s+|\/\/.*|\/\*[\s\S]*?\*\/)*/y;

export function isArithmetic(operator: string): boolean {
  return ARITHMETIC.has(operator);
}

export function withoutParentheses(node: AnyNode): AnyNode {
  return node.type === "ParenthesizedExpression" ? withoutParentheses(node.expression) : node;
}

/** Where the next token starts. */
export function skipTrivia(code: string, position: number): number {
  TRIVIA.lastIndex = position;
  TRIVIA.test(code);
  return TRIVIA.lastIndex;
}

/** The value of a literal that survives JSON. */
export function literalValue(node: AnyNode): number | string | undefined {
  if (node.type === "UnaryExpression" && node.operator === "-") {
    const value = literalValue(node.argument);
    return typeof value === "number" && value !== 0 ? -value : undefined;
  }
  if (node.type !== "Literal") return undefined;
  const { value } = node;
  return Number.isFinite(value) || (typeof value === "string" && value.length <= 40)
    ? (value as number | string)
    : undefined;
}

/** The built-in that a call seems to name. A bare `sqrt` counts too; the runtime checks what it really was. */
export function builtInName({ callee, optional }: CallExpression): string | undefined {
  if (optional) return undefined;
  if (callee.type === "Identifier") {
    if (MATH.includes(callee.name)) return `Math.${callee.name}`;
    return callee.name === "Number" || PARSERS.includes(callee.name) ? callee.name : undefined;
  }
  if (callee.type !== "MemberExpression" || callee.optional || callee.object.type !== "Identifier")
    return undefined;
  const { computed, property, object } = callee;
  const name = computed ? literalValue(property) : property.type === "Identifier" && property.name;
  if (object.name === "Math" && MATH.includes(name as string)) return `Math.${name}`;
  return object.name === "Number" && PARSERS.includes(name as string) ? (name as string) : undefined;
}

/** Whether the node is an operation that can join others in one checked expression. */
export function isOperation(node: AnyNode): boolean {
  if (node.type === "BinaryExpression") return isArithmetic(node.operator);
  if (node.type === "CallExpression") return builtInName(node) !== undefined;
  return node.type === "UnaryExpression" && isArithmetic(node.operator) && literalValue(node) === undefined;
}

export function isAnonymousFunction(node: AnyNode): boolean {
  return /^(Arrow)?FunctionExpression$|^ClassExpression$/.test(withoutParentheses(node).type);
}

export function childrenOf(node: AnyNode): AnyNode[] {
  const children: AnyNode[] = [];
  for (const value of Object.values(node)) {
    if (Array.isArray(value)) for (const item of value) item && children.push(item);
    else if (typeof value?.type === "string") children.push(value);
  }
  return children;
}
