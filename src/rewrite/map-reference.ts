// Finds the comment by which code names its source map.

const MAP_COMMENT =
  /^(?:\/\/[#@]\s*sourceMappingURL=([^\s"`]+)(?!\S)|\/\*[#@]\s*sourceMappingURL=([^\s"`]+?)\s*\*\/)/;
/** A name may hold an apostrophe, but here one closes a string that only looks like the comment. */
const END_OF_STRING = /'[;,)\]}]*$/;
const COMMENTS = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g;
/** Jest and Vitest put a file inside a function before they compile it. */
const END_OF_WRAPPER = /^[\s});]*$/;
/** A few later comments may speak of `sourceMappingURL` too. */
const MAX_MENTIONS = 4;

/** The comment counts only where no code follows it (ECMA-426, "Linking generated code to source maps"). */
export function mapReferenceOf(code: string): string | undefined {
  let at = code.length;
  for (let i = 0; i < MAX_MENTIONS && at > 0; i++) {
    at = code.lastIndexOf("sourceMappingURL=", at - 1);
    let start = at;
    while (start > 0 && /[^\S\r\n]/.test(code[start - 1])) start--;
    const tail = start < 3 ? "" : code.slice(start - 3);
    const [comment, inLine, inBlock] = tail.match(MAP_COMMENT) ?? [];
    if (END_OF_STRING.test(inLine ?? "")) return undefined;
    if (comment)
      return END_OF_WRAPPER.test(tail.slice(comment.length).replace(COMMENTS, ""))
        ? (inLine ?? inBlock)
        : undefined;
  }
  return undefined;
}
