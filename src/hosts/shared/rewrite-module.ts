// What every host does to a file: compiles its markers, and then traces it if asked.
import { createRequire } from "node:module";
import { isAbsolute } from "node:path";
import type { TraceMap } from "@jridgewell/trace-mapping";
import { type Compiled, CompileError, compileOperators } from "../../markers/compile.js";
import { mayHaveMarker } from "../../markers/detect.js";
import { composeMaps } from "../../rewrite/compose.js";
import type { Module } from "../../rewrite/locator.js";
import { readSourceMap } from "../../rewrite/source-map.js";
import { type TracedModule, traceModule } from "../../trace/js/trace-source.js";
import { fitsInHeap, TOO_LARGE } from "./heap.js";
import type { Standing } from "./standing.js";
import { decideSetting } from "./uses-setting.js";

export interface Marked {
  /** The file with its markers compiled and not yet traced, where it has any. */
  readonly compiled: Compiled | undefined;
  readonly standing: Standing | undefined;
}

export interface Rewritten extends TracedModule, Marked {}

function resolvesSnan(file: string): boolean {
  try {
    return isAbsolute(file) && createRequire(file).resolve("snan/package.json") !== undefined;
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code) throw error;
    return false;
  }
}

/** Compiles a file's markers, written or set. Throws a `CompileError`. */
export function markModule(given: Module): Marked {
  const { code, file } = given;
  const { module, setting, standing } = decideSetting(given);
  if ((!setting && !mayHaveMarker(code)) || fitsInHeap(code))
    return { compiled: compileOperators(code, file, module, setting), standing };
  const fault = `${file} is not marked: ${TOO_LARGE}`;
  // What only looks like a marker is no fault, and a real one throws when it runs.
  return { compiled: undefined, standing: setting ? { manifest: file, isMarked: false, fault } : standing };
}

/** What cannot be parsed is left to the engine or the bundler. An uncompiled marker throws when it runs. */
function markIfParsed(module: Module): Marked {
  try {
    return markModule({ ...module, resolvesSnan: () => resolvesSnan(module.file) });
  } catch (error) {
    if (error instanceof CompileError && error.isUnparsed)
      return { compiled: undefined, standing: undefined };
    throw error;
  }
}

/** Throws a `CompileError` for a marker in the wrong place. */
export function rewriteModule(module: Module, isTraced: boolean): Rewritten {
  const { file } = module;
  const { compiled, standing } = markIfParsed({ ...module, isWatched: module.isWatched || isTraced });
  const code = compiled?.code ?? module.code;
  const inputMap = (): TraceMap | undefined =>
    compiled ? readSourceMap(composeMaps(compiled.map, module.inputMap()), file) : module.inputMap();
  const fits = !isTraced || fitsInHeap(code);
  const traced = isTraced && fits ? traceModule({ ...module, code, inputMap }) : undefined;
  return {
    code: traced?.code ?? code,
    compiled,
    standing,
    reason: fits ? traced?.reason : TOO_LARGE,
    warning: traced?.warning,
    get map(): string | undefined {
      if (!traced || traced.code === code) return compiled?.map;
      return composeMaps(traced.map as string, compiled && readSourceMap(compiled.map, file));
    },
  };
}
