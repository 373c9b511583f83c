// Decides what to trace, and traces one file. On Node 20 this also runs in the module loader's thread.
import * as nodeModule from "node:module";
import { relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import remapping from "@jridgewell/remapping";
import { encodedMap, type TraceMap } from "@jridgewell/trace-mapping";
import picomatch from "picomatch";
import { traceWithMap } from "../../trace/js/trace-source.js";
import type { Settings } from "./settings.js";
import { sourceMapOf } from "./source-maps.js";
import { warn } from "./stderr.js";

const withSlashes = (path: string): string => path.replaceAll(sep, "/");
const OWN_FOLDER = withSlashes(fileURLToPath(new URL("../../../", import.meta.url)));

/** A glob may name a file or a folder, by its whole path or by the path from the root. */
export function createFilter({ exclude, root }: Settings): (file: string) => boolean {
  const globs = exclude
    .map((glob) => glob.replace(/\/$/, ""))
    .map((glob) => (glob.includes("/") ? glob : `**/${glob}`));
  const matches = picomatch(
    globs.flatMap((glob) => [glob, `${glob}/**`]),
    { dot: true },
  );
  return (file) => {
    const path = withSlashes(file);
    if (path.startsWith(OWN_FOLDER) || path.includes("/node_modules/snan/dist/")) return false;
    return !matches(path) && !matches(withSlashes(relative(root, file)));
  };
}

/** Rewriting moves columns, so a file's own map needs the move added, for stacks that Node maps. */
function composedMapComment(edits: string, inputMap: TraceMap): string {
  const original = { ...encodedMap(inputMap), sources: inputMap.resolvedSources, sourceRoot: undefined };
  const map = remapping(
    [edits, original as Parameters<typeof remapping>[0] & object] as Parameters<typeof remapping>[0],
    () => null,
  );
  return `\n//# source${"MappingURL"}=data:application/json;base64,${Buffer.from(map.toString()).toString("base64")}`;
}

const { stripTypeScriptTypes } = nodeModule as { stripTypeScriptTypes?: (code: string) => string };

/** Types become spaces, so positions hold. What Node cannot strip is left for it to report. */
function withoutTypes(code: string): string | undefined {
  // Node warns that the function is experimental, which an untraced run would not print.
  const { emitWarning } = process;
  process.emitWarning = (): void => undefined;
  try {
    return stripTypeScriptTypes?.(code);
  } catch {
    return undefined;
  } finally {
    process.emitWarning = emitWarning;
  }
}

export type Transform = (code: string, file: string, format: string | undefined) => string;

export function createTransform(settings: Settings, mapsStacks: () => boolean): Transform {
  const isTraced = createFilter(settings);
  const warned = new Set<string>();
  return (code, file, format) => {
    if (!isTraced(file)) return code;
    const javaScript = format?.endsWith("typescript") ? withoutTypes(code) : code;
    if (javaScript === undefined) return code;
    const inputMap = sourceMapOf(javaScript, file);
    const traced = traceWithMap(javaScript, file, inputMap);
    if (traced.warning && !warned.has(file)) {
      warned.add(file);
      warn(traced.warning);
    }
    if (traced.code === javaScript) return code;
    return inputMap && mapsStacks()
      ? traced.code + composedMapComment(traced.map as string, inputMap)
      : traced.code;
  };
}

export interface Loaded {
  readonly format?: string | null;
  readonly source?: string | ArrayBuffer | NodeJS.TypedArray;
}

/** CommonJS is left to `Module.prototype._compile`, unless another loader has supplied its source. */
export function transformLoaded<Result extends Loaded>(
  transform: Transform,
  url: string,
  loaded: Result,
): Result {
  const { format, source } = loaded;
  if (!url.startsWith("file:") || !source || !/^(module|commonjs)/.test(format ?? "")) return loaded;
  const code = typeof source === "string" ? source : new TextDecoder().decode(source);
  return { ...loaded, source: transform(code, fileURLToPath(url), format ?? undefined) };
}
