// A framework may print a component's `<script>` anew, and give no map back to the component, as Astro does. The
// tokens of the two stand in the same order, so a map can be made by pairing them.

import { encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import { Lines, lineStarts } from "../../rewrite/lines.js";
import type { RawMap } from "./rollup-module.js";

interface Token {
  readonly text: string;
  readonly offset: number;
}

const COMMENT_OR_TOKEN =
  /(\/\/.*|\/\*[\s\S]*?\*\/)|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|[\w$]+|[^\s;,()]/g;
/** Past a difference, such as a type that was removed, so many tokens in a row must agree again. */
const RUN = 3;
const MAX_SKIPPED = 300;
/** The share of its tokens that a script must have in common with the component's. */
const LEAST_SHARE = 0.7;

/** Without what a printer adds, drops or spells in its own way. */
function tokensOf(code: string, start = 0): Token[] {
  return [...code.matchAll(COMMENT_OR_TOKEN)].flatMap(({ 0: text, 1: comment, index }) =>
    comment ? [] : { text: text.replace(/^'(.*)'$/, '"$1"'), offset: start + index },
  );
}

function pairsOf(printed: readonly Token[], written: readonly Token[]): [Token, Token][] {
  const agreeAt = (i: number, j: number): boolean =>
    i < printed.length && printed.slice(i, i + RUN).every(({ text }, k) => text === written[j + k]?.text);
  const pairs: [Token, Token][] = [];
  for (let i = 0, j = 0; i < printed.length && j < written.length; ) {
    if (printed[i].text === written[j].text) {
      pairs.push([printed[i++], written[j++]]);
      continue;
    }
    let [skipped, ofPrinted] = [1, 0];
    while (skipped < MAX_SKIPPED && !agreeAt(i + ofPrinted, j + skipped - ofPrinted))
      [skipped, ofPrinted] = ofPrinted < skipped ? [skipped, ofPrinted + 1] : [skipped + 1, 0];
    if (skipped === MAX_SKIPPED) break;
    [i, j] = [i + ofPrinted, j + skipped - ofPrinted];
  }
  return pairs;
}

/** From `code` to the script in `source` that it was printed from, if there is one. */
export function mapToScriptIn(source: string, file: string, code: string): RawMap | undefined {
  const printed = tokensOf(code);
  const [pairs = []] = [...source.matchAll(/(<script\b[^>]*>)(.*?)<\/script\s*>/gis)]
    .map(({ 1: tag, 2: text, index }) => pairsOf(printed, tokensOf(text, index + tag.length)))
    .sort((a, b) => b.length - a.length);
  if (pairs.length === 0 || pairs.length < LEAST_SHARE * printed.length) return undefined;
  const [from, to] = [new Lines(code), new Lines(source)];
  const rows = lineStarts(code).map((): SourceMapSegment[] => []);
  for (const pair of pairs) {
    const [a, b] = [from.positionOf(pair[0].offset), to.positionOf(pair[1].offset)];
    rows[a.line - 1].push([a.column - 1, 0, b.line - 1, b.column - 1]);
  }
  return { version: 3, names: [], sources: [file], sourcesContent: [source], mappings: encode(rows) };
}
