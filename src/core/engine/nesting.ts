// Stops a walk through values that `toJSON` or getters make without end. Data that is really there may have any depth.

const MAX_MADE_LEVELS = 10_000;
/** Asking whether a value is stored is slow, so the walk does it only below this depth. */
const USUAL_DEPTH = 32;

export interface Nesting {
  readonly depth: number;
  /** How many of those levels were made as they were read. */
  readonly made: number;
}

/** The nesting of `content`, which the walk got from `holder[key]`. Past the limit, it throws. */
export function nestingOf(
  outer: Nesting | undefined,
  holder: unknown,
  key: unknown,
  content: unknown,
): Nesting {
  const { depth = 0, made = 0 } = outer ?? {};
  const isMade =
    depth > USUAL_DEPTH && Object.getOwnPropertyDescriptor(holder, key as string)?.value !== content;
  if (isMade && made >= MAX_MADE_LEVELS)
    throw new RangeError(
      `toJSON or getters made over ${MAX_MADE_LEVELS} levels of nested values, as on a cycle`,
    );
  return { depth: depth + 1, made: isMade ? made + 1 : made };
}
