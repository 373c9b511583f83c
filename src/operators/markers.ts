// Recognises markers, also in code that another compiler has been through.
import type { AnyNode, CallExpression } from "acorn";
import type { Scopes } from "../rewrite/scopes.js";
import { isTypeSyntax, propertyName, unwrapped } from "../rewrite/syntax.js";

export type Mode = "checked" | "deferring";

export interface Marker {
  readonly mode: Mode;
  readonly call: CallExpression;
}

/** A variable counts where it was imported or taken from an object under the name, and a global by its own. */
function namespaceName(node: AnyNode, scopes: Scopes): string | undefined {
  if (node.type === "SequenceExpression" && node.expressions.length === 2)
    return namespaceName(unwrapped(node.expressions[1]), scopes);
  if (node.type === "MemberExpression") {
    const holder = node.object.type === "Identifier" ? scopes.bindingOf(node.object.name) : undefined;
    const isOwnObject = node.object.type === "ThisExpression" || holder?.source?.type === "ObjectExpression";
    return isOwnObject ? undefined : propertyName(node);
  }
  if (node.type !== "Identifier") return undefined;
  const binding = scopes.bindingOf(node.name);
  if (binding?.source?.type === "Literal" && binding.source.value === "snan/array") return undefined;
  return binding ? binding.key : node.name;
}

export function asMarker(node: AnyNode, scopes: Scopes): Marker | undefined {
  if (node.type !== "CallExpression") return undefined;
  const { callee } = node;
  if (callee.type !== "MemberExpression" || propertyName(callee) !== "operators") return undefined;
  const mode = namespaceName(unwrapped(callee.object), scopes);
  return mode === "checked" || mode === "deferring" ? { mode, call: node } : undefined;
}

/** What a compiler's own names look like: `__toCommonJS`, `_this`, `cov_1a2b`, `main_exports`. */
const GENERATED_NAME = /^(_|cov_|\$Refresh|Refresh|(inWebWorker|prevRefresh\w+)$)|_exports$/;
const IMPORTING = /^(await\s+)?([\w$.]+\(\s*)?(require|import|(\w+\.)?createRequire|__vite_ssr_\w+)\s*\(/;

/** Statements that compilers and coverage tools put ahead of the user's first. */
const GENERATED_STATEMENTS: readonly RegExp[] = [
  IMPORTING,
  /^(module\.)?exports\b|^Object\.defineProperty\(\s*(exports|__vite)|^import\.meta\.(hot|env)\s*=/,
  /^(__\w+|_s\d*|cov_\w+)\(/,
  // A constructor's fields and parameter properties, and a default parameter for ES5.
  /^super\(|^this\.[\w$]+\s*=[^=]|^if \([\w$]+ === void 0\)/,
  /^if \(import\.meta\.hot\b/,
];

function isImported(node: AnyNode, code: string, scopes: Scopes): boolean {
  const value = unwrapped(node);
  if (IMPORTING.test(code.slice(value.start, value.end))) return true;
  if (value.type === "MemberExpression") return isImported(value.object, code, scopes);
  if (value.type !== "Identifier") return false;
  const binding = scopes.bindingOf(value.name);
  const source = binding?.source;
  return (
    binding?.kind === "import" ||
    Boolean(source && source.end < node.start && isImported(source, code, scopes))
  );
}

/** Whether the statement may come before a marker: a directive, an import, or what a compiler makes of them. */
function isPreamble(statement: AnyNode, code: string, scopes: Scopes): boolean {
  if (isTypeSyntax(statement)) return !statement.type.includes("Enum");
  switch (statement.type) {
    case "ImportDeclaration":
    case "ExportAllDeclaration":
    case "EmptyStatement":
      return true;
    case "ExportNamedDeclaration":
      return !statement.declaration || isTypeSyntax(statement.declaration);
    case "FunctionDeclaration":
      return GENERATED_NAME.test(statement.id?.name ?? "");
    case "VariableDeclaration":
      return statement.declarations.every(
        ({ id, init }) =>
          (id.type === "Identifier" && GENERATED_NAME.test(id.name)) ||
          (init ? isImported(init, code, scopes) : statement.kind === "var"),
      );
    default: {
      if (statement.type === "ExpressionStatement" && statement.directive !== undefined) return true;
      const text = code.slice(statement.start, statement.end);
      return GENERATED_STATEMENTS.some((pattern) => pattern.test(text));
    }
  }
}

/** A minifier joins statements with commas, and puts them into the next `return`, `if` or `for`. */
function leadingExpression(statement: AnyNode): AnyNode | undefined {
  if (statement.type === "ExpressionStatement" && statement.expression.type === "CallExpression")
    return statement.expression;
  const { expression, argument, test, init, discriminant } = statement as unknown as Partial<
    Record<string, AnyNode>
  >;
  if (statement.type === "ForStatement" && init?.type === "CallExpression") return init;
  const first = /While|^ForStatement$/.test(statement.type)
    ? init
    : (expression ?? argument ?? test ?? discriminant);
  return first?.type === "SequenceExpression" ? first.expressions[0] : undefined;
}

/** The marker of a block, and the index of its statement. */
export function findMarker(
  statements: readonly AnyNode[],
  code: string,
  scopes: Scopes,
): { marker: Marker; index: number } | undefined {
  for (const [index, statement] of statements.entries()) {
    const leading = leadingExpression(statement);
    const marker = leading && asMarker(leading, scopes);
    if (!marker) continue;
    const before = statements.slice(0, index);
    // In minified CommonJS output, the compiler's helpers have lost the names that would tell them.
    const isConverted = before.some(({ start, end }) => code.slice(start, end).includes('"__esModule"'));
    const lastImport = isConverted
      ? before.findLastIndex(({ start, end }) => /\brequire\("/.test(code.slice(start, end)))
      : -1;
    const isPastPreamble = before.slice(lastImport + 1).some((earlier) => !isPreamble(earlier, code, scopes));
    return isPastPreamble ? undefined : { marker, index };
  }
  return undefined;
}
