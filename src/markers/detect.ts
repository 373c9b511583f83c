// Tests quickly whether a file's text may hold a marker.

/** Whether the text is worth parsing. It is apart from the compiler, so that asking loads no parser. */
export function mayHaveMarker(code: string): boolean {
  return /\.\s*(operators|uses)\s*\(/.test(code) && /\b((un)?checked|deferring)\b/.test(code);
}
