// Compiles the markers of one file, and gives the new code with its source map.
import type { TraceMap } from "@jridgewell/trace-mapping";
import type { Program } from "acorn";
import { reasonOf } from "../core/engine/describe.js";
import { includeAnnotations } from "../rewrite/annotations.js";
import { composeMaps } from "../rewrite/compose.js";
import { parseAnyDialect } from "../rewrite/dialects.js";
import type { Edits, Layout } from "../rewrite/edits.js";
import { Locator, type Module } from "../rewrite/locator.js";
import { readSourceMap } from "../rewrite/source-map.js";
import { mayHaveMarker } from "./detect.js";
import { compileProgram } from "./pass.js";
import type { UsesSetting } from "./setting.js";
import { spellOutUpdates } from "./svelte.js";

export interface Compiled {
  readonly code: string;
  /** From `code` to the code that was given, as JSON. Made when read. */
  readonly map: string;
  /** Where the edits lie, unless two rounds of them were needed. */
  layout?(): Layout;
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

/** Compiles the markers of what the edits give, with a map that leads back through both. */
function compileAfter(edits: Edits, module: Module, setting?: UsesSetting): Compiled | undefined {
  const { file } = module;
  const map = edits.toMap(file);
  const inputMap = (): TraceMap | undefined =>
    readSourceMap(composeMaps(map, module.inputMap(), module.code), file);
  const compiled = compileModule({ ...module, code: edits.toString(), inputMap }, setting);
  return (
    compiled && {
      code: compiled.code,
      get map(): string {
        return composeMaps(compiled.map, readSourceMap(map, file));
      },
    }
  );
}

function compileModule(module: Module, setting?: UsesSetting): Compiled | undefined {
  const { code, file } = module;
  const locator = new Locator(module);
  const refuse = (offset: number, reason: string, isUnparsed?: boolean): never => {
    const [source, line, column] = locator.locate(offset);
    throw new CompileError(reason, locator.files[source], line, column, isUnparsed);
  };
  let program: Program;
  try {
    program = parseAnyDialect(code, file);
  } catch (error) {
    if (!(error instanceof SyntaxError && "pos" in error)) throw error;
    return refuse(error.pos as number, error.message.replace(/ \(\d+:\d+\)$/, ""), !setting);
  }
  const updates = spellOutUpdates(program, code);
  if (updates) return compileAfter(updates, module, setting);
  includeAnnotations(program, code);
  const edits = compileProgram({ ...module, program, locator, refuse, setting });
  return (
    edits && {
      code: edits.toString(),
      layout: () => edits.toLayout(),
      get map(): string {
        return edits.toMap(file);
      },
    }
  );
}

/** Returns `undefined` where there is no marker. Whatever it throws names the file. */
export function compileOperators(
  code: string,
  file: string,
  origin: Omit<Module, "code" | "file"> = { inputMap: () => undefined },
  setting?: UsesSetting,
): Compiled | undefined {
  if (!setting && !mayHaveMarker(code)) return undefined;
  try {
    return compileModule({ ...origin, code, file }, setting);
  } catch (cause) {
    if (cause instanceof CompileError) throw cause;
    const reason = `snan failed while compiling this file's markers: ${reasonOf(cause)}`;
    throw Object.assign(new CompileError(reason, file, 1, 1), { cause });
  }
}
