// What may stand ahead of a marker: directives, imports, and the statements that other compilers put first.
import type { AnyNode } from "acorn";
import type { Scopes } from "../rewrite/scopes.js";
import { isTypeSyntax, unwrapped } from "../rewrite/syntax.js";
import { isSvelteSetUp } from "./svelte.js";

/** What a compiler's own names look like: `__toCommonJS`, `_this`, `cov_1a2b`, `main_exports`. */
const GENERATED_NAME = /^(_|cov_|\$Refresh|Refresh|(inWebWorker|prevRefresh\w+)$)|_exports$/;
const IMPORTING = /^(await\s+)?([\w$.]+\(\s*)?(require|import|(\w+\.)?createRequire|__vite_ssr_\w+)\s*\(/;

/** Statements that compilers and coverage tools put ahead of the user's first. */
const GENERATED_STATEMENTS: readonly RegExp[] = [
  IMPORTING,
  /^(module\.)?exports\b|^Object\.defineProperty\(\s*(exports|__vite)|^import\.meta\.(hot|env)\s*=/,
  /^(__\w+|_s\d*|cov_\w+|_useCssVars\w*)\(/,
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
function mayLead(statement: AnyNode, code: string, scopes: Scopes): boolean {
  if (isTypeSyntax(statement)) return !statement.type.includes("Enum");
  if (isSvelteSetUp(statement, code, scopes)) return true;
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

export function isPreamble(statements: readonly AnyNode[], code: string, scopes: Scopes): boolean {
  // In minified CommonJS output, the compiler's helpers have lost the names that would tell them.
  const isConverted = statements.some(({ start, end }) => code.slice(start, end).includes('"__esModule"'));
  const lastImport = isConverted
    ? statements.findLastIndex(({ start, end }) => /\brequire\("/.test(code.slice(start, end)))
    : -1;
  return statements.slice(lastImport + 1).every((statement) => mayLead(statement, code, scopes));
}
