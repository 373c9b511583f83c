import type { Program } from "acorn";
import { parseAnyDialect } from "../rewrite/dialects.js";
import { Locator, type Module } from "../rewrite/locator.js";
import { mayHaveMarker } from "./detect.js";
import { compileProgram } from "./pass.js";

export interface Compiled {
  readonly code: string;
  /** From `code` to the code that was given, as JSON. Made when read. */
  readonly map: string;
}

/** A fault in the user's code, with its place in the original source. */
export class CompileError extends SyntaxError {
  constructor(
    readonly reason: string,
    readonly file: string,
    readonly line: number,
    readonly column: number,
    /** The file could not be read as code, so its marker may be in a comment. */
    readonly isUnparsed = false,
  ) {
    super(`${file}:${line}:${column}: ${reason}`);
    this.stack = `${this.name}: ${this.message}\n    at ${file}:${line}:${column}`;
  }
}

/** Returns `undefined` where there is no marker. */
export function compileOperators(
  code: string,
  file: string,
  origin: Omit<Module, "code" | "file"> = { inputMap: () => undefined },
): Compiled | undefined {
  if (!mayHaveMarker(code)) return undefined;
  const locator = new Locator({ ...origin, code, file });
  const refuse = (offset: number, reason: string, isUnparsed?: boolean): never => {
    const [source, line, column] = locator.locate(offset);
    throw new CompileError(reason, locator.files[source], line, column, isUnparsed);
  };
  let program: Program;
  try {
    program = parseAnyDialect(code, file);
  } catch (error) {
    if (!(error instanceof SyntaxError && "pos" in error)) throw error;
    return refuse(error.pos as number, error.message.replace(/ \(\d+:\d+\)$/, ""), true);
  }
  const edits = compileProgram(program, code, locator, refuse, origin.isMinified ?? false);
  return (
    edits && {
      code: edits.toString(),
      get map(): string {
        return edits.toMap(file);
      },
    }
  );
}
