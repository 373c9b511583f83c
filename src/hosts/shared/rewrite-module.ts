// What every host does to a file: compiles its markers, and then traces it if asked.
import type { TraceMap } from "@jridgewell/trace-mapping";
import { type Compiled, CompileError, compileOperators } from "../../markers/compile.js";
import { composeMaps } from "../../rewrite/compose.js";
import type { Module } from "../../rewrite/locator.js";
import { readSourceMap } from "../../rewrite/source-map.js";
import { type TracedModule, traceModule } from "../../trace/js/trace-source.js";
import { usesSettingOf } from "./uses-setting.js";

export interface Rewritten extends TracedModule {
  /** The file with its markers compiled and not yet traced, where it has any. */
  readonly compiled: Compiled | undefined;
}

/** What cannot be parsed is left to the engine or the bundler. An uncompiled marker throws when it runs. */
function compile(module: Module): Compiled | undefined {
  try {
    return compileOperators(module.code, module.file, module, usesSettingOf(module));
  } catch (error) {
    if (error instanceof CompileError && error.isUnparsed) return undefined;
    throw error;
  }
}

/** Throws a `CompileError` for a marker in the wrong place. */
export function rewriteModule(module: Module, isTraced: boolean): Rewritten {
  const { file } = module;
  const compiled = compile(module);
  const code = compiled?.code ?? module.code;
  const inputMap = (): TraceMap | undefined =>
    compiled ? readSourceMap(composeMaps(compiled.map, module.inputMap()), file) : module.inputMap();
  const traced = isTraced ? traceModule({ ...module, code, inputMap }) : undefined;
  return {
    code: traced?.code ?? code,
    compiled,
    reason: traced?.reason,
    warning: traced?.warning,
    get map(): string | undefined {
      if (!traced || traced.code === code) return compiled?.map;
      return composeMaps(traced.map as string, compiled && readSourceMap(compiled.map, file));
    },
  };
}
