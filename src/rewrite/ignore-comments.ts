// Finds the `// snan-ignore` comments by which a user accepts a NaN. The source may be JavaScript,
// TypeScript, JSX, a component, C or Rust, so it is scanned for what they share, and not parsed.

export const WORD = "snan-ignore";
/** The word opens the comment, or one of its lines. */
const DIRECTIVE = /^(?:\{ *)?[ \t/*]*snan-ignore(?![\w-])/m;

/** JSX puts braces around one. The slashes of a URL in markup start none. */
const COMMENT = /(?!(?<=\bhttps?:)\/\/\S)\/\/.*|\{ *\/\*(?:(?!\*\/)[\s\S])*\*\/ *\}|\/\*[\s\S]*?\*\//y;
const STRING = /"(?:[^"\\\n]|\\[\s\S])*"|'(?:[^'\\\n]|\\[\s\S])*'/y;
const PATTERN = /\/(?![>*])(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\//y;
/** From a backtick, or the brace that ends a substitution, up to the next of either. */
const TEMPLATE_PART = /[`}](?:[^`\\$]|\\[\s\S]|\$(?!\{))*(?:`|\$\{)/y;
/** An apostrophe inside a word is a part of markup's text, and starts no string. */
const OTHER = /(?:return|case)\b|[\w$]+(?:'\w+)?|\+\+|--|\s+|[\s\S]/y;
/** After these, a slash starts a regular expression. */
const BEFORE_PATTERN = /^(?:[(,=:[!&|?{;+*%>~^-]|return|case|typeof|yield|await|else|in|of)$|\$\{$/;

interface Token {
  readonly text: string;
  readonly isComment: boolean;
}

function* tokensOf(source: string): Generator<Token> {
  const openers: string[] = [];
  let previous = ";";
  let at = 0;
  function match(pattern: RegExp): string | undefined {
    pattern.lastIndex = at;
    return pattern.exec(source)?.[0];
  }
  function code(): string {
    const closed = source[at] === "}" ? openers.pop() : undefined;
    const template = source[at] === "`" || closed === "${" ? match(TEMPLATE_PART) : undefined;
    if (template?.endsWith("${")) openers.push("${");
    else if (source[at] === "{") openers.push("{");
    const pattern = source[at] === "/" && BEFORE_PATTERN.test(previous) ? match(PATTERN) : undefined;
    return template ?? pattern ?? match(STRING) ?? (match(OTHER) as string);
  }
  while (at < source.length) {
    const comment = match(COMMENT);
    const text = comment ?? code();
    if (comment === undefined && text.trim()) previous = text;
    at += text.length;
    yield { text, isComment: comment !== undefined };
  }
}

/** The numbers of the lines that comments accept. One that stands alone reaches past other comments, but no gap. */
function scan(lines: readonly string[]): Set<number> {
  const ignored = new Set<number>();
  if (!lines.some((text) => text.includes(WORD))) return ignored;
  const [withCode, withComment, withDirective] = [new Set<number>(), new Set<number>(), new Set<number>()];
  let line = 1;
  for (const { text, isComment } of tokensOf(lines.join("\n"))) {
    const last = line + text.split("\n").length - 1;
    if (isComment && DIRECTIVE.test(text)) withDirective.add(withCode.has(line) ? line : last);
    if (text.trim()) for (let one = line; one <= last; one++) (isComment ? withComment : withCode).add(one);
    line = last;
  }
  let isPending = false;
  for (let one = 1; one <= lines.length; one++) {
    isPending ||= withDirective.has(one);
    if (isPending && withCode.has(one)) ignored.add(one);
    isPending &&= withComment.has(one) && !withCode.has(one);
  }
  return ignored;
}

export function ignoredLines(lines: readonly string[]): ReadonlySet<number> {
  try {
    return scan(lines);
  } catch (error) {
    // A string of many megabytes can exhaust the stack of a regular expression.
    if (!(error instanceof RangeError)) throw error;
    return new Set();
  }
}
