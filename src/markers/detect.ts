// Tests quickly whether a file's text may hold a marker.

/** Whether the text is worth parsing. It is apart from the compiler, so that asking loads no parser. */
export function mayHaveMarker(code: string): boolean {
  return /\.\s*(operators|uses)\s*\(/.test(code) && /\b((un)?checked|deferring|collecting)\b/.test(code);
}

/** A site, or a call that release 0.2.0 wrote. No minifier changes either. */
export const COMPILED_USE: RegExp = /["'`]snan:\w+[:"'`]|\.uses\.raise\b/g;

export function holdsSites(code: string): boolean {
  return code.search(COMPILED_USE) >= 0;
}
