// What may stand ahead of a marker: directives, imports, and the statements that other compilers put first.
import type { AnyNode } from "acorn";
import type { Scopes } from "../rewrite/scopes.js";
import { childrenOf, isTypeSyntax, lastOf } from "../rewrite/syntax.js";
import { isSvelteSetUp } from "./svelte.js";

/** What a compiler's own names look like: `__toCommonJS`, `_this`, `cov_1a2b`, `main_exports`. */
const GENERATED_NAME =
  /^(_|cov_|(arguments|param\d*)$|\$Refresh|Refresh|(inWebWorker|prevRefresh\w+)$)|_exports$/;
const IMPORTING = /^(await\s+)?([\w$.]+\(\s*)?(require|import|(\w+\.)?createRequire|__vite_ssr_\w+)\s*\(/;

/** Statements that compilers and coverage tools put ahead of the user's first. */
const GENERATED_STATEMENTS: readonly RegExp[] = [
  IMPORTING,
  /^(module\.)?exports\b|^Object\.defineProperty\(\s*(exports|__vite)|^import\.meta\.(hot|env)\s*=/,
  /^(\(0, *)?(_[\w$.]+|cov_\w+)\)?\(/,
  // A rest parameter.
  /^for ?\((var|let) _\w+ = [^)]*\barguments\.length/,
  // A constructor's fields and parameter properties, and a default parameter for ES5.
  /^super\(|^this\.[\w$]+\s*=[^=]|^if \([\w$]+ === void 0\)/,
  /^if \(import\.meta\.hot\b/,
];

function isImported(node: AnyNode, code: string, scopes: Scopes): boolean {
  const value = lastOf(node);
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

/** Compilers spell out a parameter's default or pattern, and a loop's variable, in terms of their own names. */
function readsGeneratedName(node: AnyNode): boolean {
  if (node.type === "Identifier") return GENERATED_NAME.test(node.name) && node.name !== "_";
  if (node.type === "MemberExpression") return readsGeneratedName(node.object);
  if (node.type === "SequenceExpression") return readsGeneratedName(lastOf(node));
  return !("params" in node) && childrenOf(node).some(readsGeneratedName);
}

/** A function of the user's that a compiler has moved up, or a helper whose name does not show that it is one. */
export function isHoistedFunction(statement: AnyNode): boolean {
  if (statement.type === "FunctionDeclaration") return !GENERATED_NAME.test(statement.id?.name ?? "");
  const value = statement.type === "ExpressionStatement" && statement.expression;
  return (
    !!value &&
    value.type === "AssignmentExpression" &&
    value.left.type === "Identifier" &&
    value.right.type === "FunctionExpression"
  );
}

/** The statements that an async function or a generator starts with, where a compiler has made a state machine of it. */
export function firstStateOf(statement: AnyNode | undefined, code: string): readonly AnyNode[] | undefined {
  const call = statement?.type === "ReturnStatement" ? statement.argument : undefined;
  if (
    call?.type !== "CallExpression" ||
    !/^[(0, ]*(_|tslib|regenerator)[\w.]*?(enerator|Runtime)/.test(
      code.slice(call.callee.start, call.callee.end),
    )
  )
    return undefined;
  const machine = call.arguments.find((argument) => argument.type === "FunctionExpression");
  const statements = machine?.body.body ?? [];
  let last: AnyNode | undefined = statements.at(-1);
  if (last?.type === "WhileStatement")
    last = last.body.type === "BlockStatement" ? last.body.body.at(-1) : last.body;
  return last?.type === "SwitchStatement" ? last.cases[0]?.consequent : statements;
}

const isEmptyList = (node: AnyNode): boolean => node.type === "ArrayExpression" && node.elements.length === 0;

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
      return (
        statement.declarations.every(
          ({ id, init }) =>
            (id.type === "Identifier" && GENERATED_NAME.test(id.name)) ||
            (init && !isEmptyList(init) ? isImported(init, code, scopes) : statement.kind === "var"),
        ) || readsGeneratedName(statement)
      );
    default: {
      if (statement.type === "ExpressionStatement" && statement.directive !== undefined) return true;
      const text = code.slice(statement.start, statement.end);
      return GENERATED_STATEMENTS.some((pattern) => pattern.test(text));
    }
  }
}

/** `marker` is the call that follows them. `isCompiled` says that a compiler is known to have been through the code. */
export function isPreamble(
  statements: readonly AnyNode[],
  marker: AnyNode,
  code: string,
  scopes: Scopes,
  isCompiled: boolean,
): boolean {
  // In minified CommonJS output, the compiler's helpers have lost the names that would tell them.
  const isConverted = statements.some(({ start, end }) => code.slice(start, end).includes('"__esModule"'));
  const lastImport = isConverted
    ? statements.findLastIndex(({ start, end }) => /\brequire\("/.test(code.slice(start, end)))
    : -1;
  const isGenerated = (node: AnyNode): boolean =>
    readsGeneratedName(node.type === "FunctionDeclaration" ? (node.id as AnyNode) : node);
  const mayHoist = isCompiled || [marker, ...statements].some(isGenerated);
  return statements
    .slice(lastImport + 1)
    .every((statement) => mayLead(statement, code, scopes) || (mayHoist && isHoistedFunction(statement)));
}
