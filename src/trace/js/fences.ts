// Each edit is fenced with comments that keep what it replaced, so that the text can be had back from the code alone.
import type { Layout } from "../../rewrite/edits.js";

/** At a crash Node prints the throwing line, unless the line says this. */
export const HIDES_LINE = "node-do-not-add-exception-line";

/** A function's text, or a line up to some column, may end inside its last edit. */
const FENCED = / \/\*<([-+*/%=]*)~[a-z-]*\*\/.*?(?:\/\*~>\*\/|$)/gm;

/** Ends rewritten code, so that it is not rewritten twice. The line before it holds declarations. */
export const SIGNATURE = "/* traced by snan */";
const TRAILER = /\n;.*\n\/\* traced by snan \*\//g;

export function fenced(inserted: string, replaced: string, isFirstOnLine: boolean): string {
  // The space keeps a preceding `/` from starting a line comment.
  return ` /*<${replaced}~${isFirstOnLine ? HIDES_LINE : ""}*/${inserted}/*~>*/`;
}

export function withoutEdits(code: string): string {
  return code.includes(" /*<") ? code.replace(TRAILER, "").replace(FENCED, "$1") : code;
}

/** In order. The declarations at the end of the file are one of them. */
export function insertionsIn(code: string): Layout["insertions"] {
  const trailers = [...code.matchAll(TRAILER)];
  const matches = [...code.slice(0, trailers[0]?.index).matchAll(FENCED), ...trailers];
  return matches.map(({ index, 0: text, 1: replaced = "" }) => [index, index + text.length, replaced.length]);
}

export function hasEdits(line: string): boolean {
  return line.includes(`~${HIDES_LINE}*/`);
}

/** A string literal that cannot end a fence, a line or a page's script element. */
export function safeLiteral(text: string): string {
  return JSON.stringify(text).replace(
    /(?<=[*<])\/|[\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
