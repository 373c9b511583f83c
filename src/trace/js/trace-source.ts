// Rewrites one JavaScript file for tracing, or returns it unchanged and says why it runs untraced.
import { describe } from "../../core/engine/describe.js";
import type { Module } from "../../rewrite/locator.js";
import { readSourceMap, type SourceMapInput } from "../../rewrite/source-map.js";
import { SIGNATURE } from "./fences.js";
import { traceProgram } from "./pass.js";
import { RUNTIME } from "./table.js";

/** Parsing takes some fifty times the text's size in memory. */
const MAX_LENGTH = 32 * 2 ** 20;

const OTHER_RUNTIME = new RegExp(`typeof (?!${RUNTIME})__snan\\d+=="object"`);

export interface TracedSource {
  readonly code: string;
  /** From `code` to the code that was given, as JSON; `undefined` where they are the same. Made when read. */
  readonly map: string | undefined;
  /** Why the code was left untraced, if it was. */
  readonly warning: string | undefined;
}

export interface TracedModule extends TracedSource {
  /** Why all or part of it was left untraced, in words that other files may share. */
  readonly reason?: string;
}

export function traceModule(module: Module): TracedModule {
  const { code, file } = module;
  const unchanged = (reason?: string, detail = ""): TracedModule => ({
    code,
    map: undefined,
    reason,
    warning: reason && `${file} runs untraced: ${reason}${detail}`,
  });
  if (code.includes(`\n${SIGNATURE}`)) {
    if (!OTHER_RUNTIME.test(code)) return unchanged();
    return unchanged("another release of snan rewrote it");
  }
  if (code.length > MAX_LENGTH) return unchanged("it is over 32 MiB");
  try {
    const edited = traceProgram(module);
    const reason = edited.gap && `in part, since ${edited.gap}`;
    return {
      code: edited.code,
      reason,
      get map(): string | undefined {
        return edited.code === code ? undefined : edited.edits.toMap(file);
      },
      warning: undefined,
    };
  } catch (error) {
    if (!(error instanceof SyntaxError || error instanceof RangeError)) throw error;
    return unchanged("it could not be parsed", `: ${error.message}`);
  }
}

/**
 * Rewrites JavaScript so that each NaN is tagged with the place of its birth. The result traces wherever
 * `snan/trace` has been imported. With `sourceMap`, births are placed in the original source.
 */
export function traceSource(
  code: string,
  file: string,
  options: { sourceMap?: SourceMapInput } = {},
): TracedSource {
  if (typeof code !== "string")
    throw new TypeError(`traceSource: the code must be a string, not ${describe(code)}`);
  if (typeof file !== "string")
    throw new TypeError(`traceSource: the file name must be a string, not ${describe(file)}`);
  const map = options.sourceMap ? readSourceMap(options.sourceMap, file) : undefined;
  const traced = traceModule({ code, file, inputMap: () => map });
  return {
    code: traced.code,
    get map(): string | undefined {
      return traced.map;
    },
    warning: traced.warning ?? (traced.reason && `${file} runs untraced ${traced.reason}`),
  };
}
