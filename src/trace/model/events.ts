// Lists what can happen to a NaN after its birth. Logic goes by the kind, and the words are put in last.
// JSON and baselines hold these words, so they never change.

type Fate = "escaped" | "used";

interface Row {
  readonly fate: Fate;
  /** Completes "the NaN ...". */
  readonly words: string;
  /** It needs "was" before it. */
  readonly isPassive: boolean;
}

const did = (fate: Fate, words: string): Row => ({ fate, words, isPassive: false });
const was = (fate: Fate, words: string): Row => ({ fate, words, isPassive: true });

export const USES = {
  printed: was("escaped", "printed"),
  text: was("escaped", "turned into text"),
  json: was("escaped", "turned into JSON"),
  formatted: was("escaped", "formatted by Intl"),
  /** Each use has words of its own, which name the place in the page. */
  page: was("escaped", "written to the page"),
  date: did("escaped", "became a Date"),
  delay: did("escaped", "became a timer's delay"),
  assertion: did("escaped", "failed an assertion"),
  raised: did("escaped", "reached a checked helper"),
  stopped: did("escaped", "stopped the program"),
  crashed: did("escaped", "crashed the program"),
  compared: did("used", "decided a comparison"),
  sorted: did("used", "decided a sort"),
  integer: did("used", "became an integer"),
  length: did("used", "became a length"),
  count: did("used", "became a count"),
  index: did("used", "became an index"),
  /** For `text.charCodeAt(i) & mask`, past the end. */
  padded: did("used", "became zero bits"),
  passed: was("used", "passed as a position or a count"),
  loop: did("used", "kept a loop going"),
  bytes: was("used", "written as bytes"),
  serialised: did("used", "serialised"),
  sqlite: was("used", "passed to SQLite"),
  addon: was("used", "passed to a native addon"),
  posted: was("used", "passed out of a worker"),
} as const;

export type UseKind = keyof typeof USES;

export interface Worded {
  readonly kind: UseKind;
  /** For a page: words in place of the kind's. */
  readonly sink?: string;
}

export function fateOf({ kind }: Worded): Fate {
  return USES[kind].fate;
}

export function wordsOf({ kind, sink }: Worded): string {
  return sink ?? USES[kind].words;
}

/** "was printed", but "decided a sort". */
export function clauseOf(use: Worded): string {
  return `${USES[use.kind].isPassive ? "was " : ""}${wordsOf(use)}`;
}

export function isSink({ kind }: Worded): boolean {
  return kind === "page";
}
