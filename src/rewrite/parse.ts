import { Parser, type Program } from "acorn";

/** Acorn looks for a clash of names in a list, which is quadratic in a scope's size. The engine reports those anyway. */
class Reader extends Parser {
  declareName(): void {}
  checkLocalExport(): void {}
}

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
      (sourceType) => () => Reader.parse(code, { ecmaVersion: "latest", sourceType, preserveParens: true }),
    ),
  );
}
