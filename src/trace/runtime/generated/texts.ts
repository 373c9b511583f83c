// Decides whether text given to `eval` or `Function` is traced, has it rewritten, and says where it cannot
// be.
import { threadWide } from "../../../core/thread-wide.js";
import type { Module } from "../../../rewrite/locator.js";
import { SIGNATURE } from "../../js/fences.js";
import type { Spot } from "../../model/records.js";
import { noteUntraced } from "../gaps.js";
import { host } from "../host.js";

/** Rewriting takes time, and each text is kept, so a program that makes code without end is traced only so far. */
const MAX_TEXTS_PER_PLACE = 1000;
const MAX_TEXTS = 10_000;
const MAX_CHARACTERS = 4 * 2 ** 20;

const MAY_MAKE_OR_USE_NAN =
  /[-+*/%<^~]|[^=]>|[^|]\|[^|]|[^&]&[^&]|\b(Math|Number|NaN|Infinity|Date|parse(Int|Float)|eval)\b/;

interface Generated {
  /** Absent where no parser is at hand. */
  rewrite?: (module: Module) => { code: string | undefined; reason?: string };
  /** Whether the code that a file makes is the program's own. */
  tracesFile?: (file: string) => boolean;
  /** By the place that made it, each text and what runs for it. */
  readonly texts: Map<string, Map<string, string>>;
  /** Each rewritten script, as the engine has it. */
  readonly scripts: Set<string>;
  count: number;
  characters: number;
}

export const generated: Generated = threadWide("generated code", () => ({
  texts: new Map(),
  scripts: new Set(),
  count: 0,
  characters: 0,
}));

export function isWorthTracing(text: string): boolean {
  return MAY_MAKE_OR_USE_NAN.test(text) && !text.includes(`\n${SIGNATURE}`);
}

export function noteUntracedCode({ file, line }: Spot, reason: string): void {
  noteUntraced(`the code made at ${file}:${line}`, reason);
}

/** `isValid` is asked about a text that was left untraced: one that the engine refuses never runs. */
export function tracedText(text: string, maker: Spot, isValid: () => boolean): string {
  const { file, generatedFile = file } = maker;
  if (host.isTool?.(generatedFile) || generated.tracesFile?.(generatedFile) === false) return text;
  const key = `${file}:${maker.line}:${maker.column}`;
  const texts = generated.texts.get(key) ?? new Map<string, string>();
  const known = texts.get(text);
  if (known !== undefined) return known;
  const isSpent =
    texts.size >= MAX_TEXTS_PER_PLACE ||
    generated.count >= MAX_TEXTS ||
    generated.characters + text.length > MAX_CHARACTERS;
  if (isSpent || !generated.rewrite) {
    const reason = isSpent
      ? "more code was generated than is traced"
      : "text given to eval or Function is not rewritten here";
    noteUntracedCode(maker, reason);
    return text;
  }
  const { code = text, reason } = generated.rewrite({
    code: text,
    file: generatedFile,
    isScript: true,
    madeAt: { file, line: maker.line ?? 1, column: maker.column ?? 1 },
    inputMap: () => undefined,
  });
  if (reason && isValid()) noteUntracedCode(maker, reason);
  generated.texts.set(key, texts.set(text, code));
  generated.count++;
  generated.characters += text.length;
  return code;
}
