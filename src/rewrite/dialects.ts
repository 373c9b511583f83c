// TypeScript and JSX, for a bundler that hands over a file before its own compiler has seen it.
import { createRequire } from "node:module";
import type * as Babel from "@babel/parser";
import type { Program } from "acorn";
import { firstThatParses, parseJavaScript } from "./parse.js";

/** Syntax that TypeScript accepts, and Babel only when asked. */
const PROPOSALS: readonly Babel.ParserPlugin[] = [
  "decoratorAutoAccessors",
  "deferredImportEvaluation",
  "deprecatedImportAssert",
  "sourcePhaseImports",
];

function parseWith(code: string, plugins: Babel.ParserPlugin[]): Program {
  // Loaded on demand: most files arrive as JavaScript.
  const babel = createRequire(import.meta.url)("@babel/parser") as typeof Babel;
  return babel.parse(code, {
    sourceType: "unambiguous",
    allowReturnOutsideFunction: true,
    allowUndeclaredExports: true,
    attachComment: false,
    createImportExpressions: true,
    createParenthesizedExpressions: true,
    plugins: [["estree", { classFeatures: true }], ...PROPOSALS, ...plugins],
  }).program as unknown as Program;
}

/** The name decides what is tried first, since `f<T>(x)` is a call in one language and a comparison in the other. */
export function parseAnyDialect(code: string, file: string): Program {
  const readings = (...plugins: Babel.ParserPlugin[]): (() => Program)[] =>
    (["decorators-legacy", "decorators"] as const).map((style) => () => parseWith(code, [...plugins, style]));
  const [typeScript, tsx] = [readings("typescript"), readings("typescript", "jsx")];
  if (/\.[cm]?ts$/.test(file)) return firstThatParses([...typeScript, ...tsx]);
  if (file.endsWith(".tsx")) return firstThatParses(tsx);
  return firstThatParses([() => parseJavaScript(code), ...readings("jsx"), ...typeScript]);
}
