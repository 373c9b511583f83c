import { type Program, parse } from "acorn";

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

/** Reads a module, a script or CommonJS. Throws a `SyntaxError`. */
export function parseJavaScript(code: string): Program {
  return firstThatParses(
    (["module", "commonjs"] as const).map(
      (sourceType) => () => parse(code, { ecmaVersion: "latest", sourceType, preserveParens: true }),
    ),
  );
}
