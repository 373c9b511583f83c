// Parses JavaScript. The tree is ESTree's, with a node for each pair of parentheses; acorn's types describe it.
import type { Program } from "acorn";
import { isParseError, parse } from "meriyah";

/** Tries each reading in turn. The one that got furthest knows the real fault. */
export function firstThatParses(readings: readonly (() => Program)[]): Program {
  let furthest: { pos: number } | undefined;
  for (const read of readings) {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof SyntaxError && "pos" in error)) throw error;
      if (!furthest || (error.pos as number) >= furthest.pos) furthest = error as { pos: number };
    }
  }
  throw furthest;
}

function parseAs(code: string, sourceType: "module" | "commonjs"): Program {
  try {
    // The engine reports bad regular expressions and clashing names anyway.
    return parse(code, {
      sourceType,
      next: true,
      webcompat: true,
      preserveParens: true,
      validateRegex: false,
      ranges: { start: true, end: true },
    }) as unknown as Program;
  } catch (error) {
    if (!isParseError(error)) throw error;
    const { line, column } = error.loc.start;
    throw Object.assign(new SyntaxError(`${error.description} (${line}:${column})`), { pos: error.start });
  }
}

/** Reads a module, a script or CommonJS. Throws a `SyntaxError`. */
export function parseJavaScript(code: string): Program {
  return firstThatParses([() => parseAs(code, "module"), () => parseAs(code, "commonjs")]);
}
