// Answers simple questions about the nodes of a syntax tree, for every pass.
import type { AnyNode, MemberExpression } from "acorn";

/** The names under which code reaches the global object. */
export const GLOBAL_OBJECT: RegExp = /^(globalThis|window|self|global)$/;

const ARITHMETIC: ReadonlySet<string> = new Set(["+", "-", "*", "/", "%", "**"]);
const ORDERINGS: ReadonlySet<string> = new Set(["<", "<=", ">", ">="]);
const BITWISE: ReadonlySet<string> = new Set(["&", "|", "^", "~", "<<", ">>", ">>>"]);
const TRIVIA = /(?:\s+|\/\/.*|\/\*[\s\S]*?\*\/)*/y;

/** Syntax around an expression that leaves its value as it is. */
const WRAPPERS: ReadonlySet<string> = new Set([
  "ParenthesizedExpression",
  "TSAsExpression",
  "TSNonNullExpression",
  "TSSatisfiesExpression",
  "TSTypeAssertion",
]);

/** The rest of TypeScript that holds code. An enum is left out, as most of its members must stay constants. */
const TYPESCRIPT_WITH_CODE =
  /^TS(Module(Declaration|Block)|ParameterProperty|ExportAssignment|Instantiation)/;

export function isArithmetic(operator: string): boolean {
  return ARITHMETIC.has(operator);
}

export function isOrdering(operator: string): boolean {
  return ORDERINGS.has(operator);
}

export function isBitwise(operator: string): boolean {
  return BITWISE.has(operator);
}

/** Without parentheses and type assertions. */
export function unwrapped(node: AnyNode): AnyNode {
  return WRAPPERS.has(node.type) ? unwrapped((node as { expression: AnyNode }).expression) : node;
}

/** Whether the declaration is gone once types are stripped, and so binds no name. */
export function isErased(node: AnyNode): boolean {
  const { declare, importKind, body, declaration } = node as {
    declare?: boolean;
    importKind?: string;
    body?: AnyNode;
    declaration?: AnyNode;
  };
  const type: string = node.type;
  if (declare || importKind === "type") return true;
  if (!type.startsWith("TS") && type !== "ExportNamedDeclaration") return false;
  if (type === "TSModuleDeclaration") return !body || isErased(body);
  if (type === "TSModuleBlock") return childrenOf(node).every(isErased);
  if (type === "ExportNamedDeclaration") return Boolean(declaration && isErased(declaration));
  return /^TS(InterfaceDeclaration|TypeAliasDeclaration|DeclareFunction)$/.test(type);
}

/** Whether the node is TypeScript that has nothing to rewrite. */
export function isTypeSyntax(node: AnyNode): boolean {
  const { type } = node;
  if (isErased(node)) return true;
  return type.startsWith("TS") && !WRAPPERS.has(type) && !TYPESCRIPT_WITH_CODE.test(type);
}

/** Where the next token starts. */
export function skipTrivia(code: string, position: number): number {
  TRIVIA.lastIndex = position;
  TRIVIA.test(code);
  return TRIVIA.lastIndex;
}

/** The value of a short literal that survives JSON. */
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

/** `b`, in `a.b` or `a["b"]`. */
export function propertyName({ computed, property }: MemberExpression): string | undefined {
  const name = computed ? literalValue(property) : property.type === "Identifier" && property.name;
  return typeof name === "string" ? name : undefined;
}

/** The name of a key that is not computed, or of an export. */
export function keyName(key: AnyNode): string | undefined {
  return key.type === "Identifier" ? key.name : key.type === "Literal" ? String(key.value) : undefined;
}

export function isNamed(node: AnyNode, name: string): boolean {
  return node.type === "Identifier" && node.name === name;
}

export function isAssignable(node: AnyNode): boolean {
  const { type } = unwrapped(node);
  return type === "Identifier" || type === "MemberExpression";
}

export function isAnonymousFunction(node: AnyNode): boolean {
  return /^(Arrow)?FunctionExpression$|^ClassExpression$/.test(unwrapped(node).type);
}

export function childrenOf(node: AnyNode): AnyNode[] {
  const children: AnyNode[] = [];
  for (const key in node) {
    const value = node[key as keyof AnyNode] as unknown as AnyNode | AnyNode[] | null;
    if (typeof value !== "object" || value === null) continue;
    if (Array.isArray(value)) for (const item of value) item && children.push(item);
    else if (typeof value.type === "string") children.push(value);
  }
  return children;
}

export function hasCall(node: AnyNode): boolean {
  return node.type === "CallExpression" || childrenOf(node).some(hasCall);
}

const MAX_QUOTE = 80;

/** The node's text on one line, for a message. */
export function quoteOf({ start, end }: AnyNode, code: string): string {
  const text = code.slice(start, Math.min(end, start + 4 * MAX_QUOTE)).replace(/\s+/g, " ");
  return text.length > MAX_QUOTE || end - start > 4 * MAX_QUOTE ? `${text.slice(0, MAX_QUOTE)}…` : text;
}

/** The expression that gives the value. A coverage tool's counter, or a marker's test, may stand before it. */
export function lastOf(expression: AnyNode): AnyNode {
  const node = unwrapped(expression);
  return node.type === "SequenceExpression" ? lastOf(node.expressions.at(-1) as AnyNode) : node;
}
