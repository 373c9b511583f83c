// Rewrites what a `load` hook was handed, in the main thread or in the loader's.
import { fileURLToPath } from "node:url";
import type { Transform } from "./transform.js";

export interface Loaded {
  readonly format?: string | null;
  readonly source?: string | ArrayBuffer | NodeJS.TypedArray | null;
}

const MAX_NAME = 80;

const GAP = String.raw`(?:\s|//.*\n|/\*(?:[^*]|\*(?!/))*\*/)*`;
const NAME = String.raw`[\p{ID_Start}$_][\p{ID_Continue}$]*`;
const STRING = String.raw`"[^"\\\n]*"|'[^'\\\n]*'`;
const KEY = `${NAME}|${STRING}`;
const SIMPLE = String.raw`(?:(?:${KEY})(?:${GAP}:${GAP}${NAME})?|\.\.\.${NAME}(?:\((?:${STRING})\))?)`;
/** Node's lexer reads `module.exports = { a, b: c, tau: Math.PI * 2 }` as far as the first name in an expression. */
const LAST_KEY_READ = String.raw`\bmodule\.exports\s*=\s*\{(?:${GAP}${SIMPLE}${GAP},)*${GAP}(${KEY})${GAP}:${GAP}${NAME}`;

/** Dead code that shows Node's lexer the names which rewriting could hide from it. */
function exportHints(code: string): string {
  const keys = [...code.matchAll(new RegExp(LAST_KEY_READ, "gu"))].map(([, key]) => key);
  return keys.map((key) => `\n;0 && (exports${/^["']/.test(key) ? `[${key}]` : `.${key}`} = 0);`).join("");
}

export function fileOf(url: string): string {
  return url.startsWith("file:") ? fileURLToPath(url) : url;
}

/** `--import` makes Node load any script as a module, even one that is meant for `require.extensions`. */
export function isUnknownExtension(error: unknown): boolean {
  return (error as NodeJS.ErrnoException | undefined)?.code === "ERR_UNKNOWN_FILE_EXTENSION";
}

export const AS_COMMONJS = { format: "commonjs", shortCircuit: true } as const;

/** Rewritten code has no types left. */
export function javaScriptFormat(format: string | undefined): string | undefined {
  return format === "typescript" ? undefined : format?.replace("-typescript", "");
}

/** Gives `undefined` where nothing changed. */
export function transformLoaded<Code extends string | Buffer>(
  transform: (...args: Parameters<Transform>) => Code,
  url: string,
  { format, source }: Loaded,
): { format: string | undefined; source: Code | string } | undefined {
  if (!source || !format || !/^(module|commonjs)/.test(format)) return undefined;
  const code = typeof source === "string" ? source : new TextDecoder().decode(source);
  const isLong = url.startsWith("data:") && url.length > MAX_NAME;
  // Both ends are kept, since two such modules often start alike.
  const name = isLong ? `${url.slice(0, MAX_NAME / 2)}...${url.slice(-MAX_NAME / 2)}` : fileOf(url);
  const rewritten = transform(code, name, format);
  if (rewritten === code) return undefined;
  const hints = format.startsWith("commonjs") ? exportHints(code) : "";
  return { format: javaScriptFormat(format), source: hints ? rewritten.toString() + hints : rewritten };
}
