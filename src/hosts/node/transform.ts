// Decides what to trace, and traces one file. On Node 20 this also runs in the module loader's thread.
import * as nodeModule from "node:module";
import { relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import picomatch from "picomatch";
import { mayHaveMarker } from "../../operators/detect.js";
import { composeMaps, inlineMapComment } from "../../rewrite/compose.js";
import { rewriteModule } from "../rewrite-module.js";
import { rememberRewritten } from "./rewritten.js";
import type { Settings } from "./settings.js";
import { moduleOnDisk } from "./source-maps.js";
import { warn } from "./stderr.js";

const withSlashes = (path: string): string => path.replaceAll(sep, "/");
const OWN_FOLDER = withSlashes(fileURLToPath(new URL("../../../", import.meta.url)));

function isOwnFile(file: string): boolean {
  const path = withSlashes(file);
  return path.startsWith(OWN_FOLDER) || path.includes("/node_modules/snan/dist/");
}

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
    if (isOwnFile(file)) return false;
    return !matches(path) && !matches(withSlashes(relative(root, file)));
  };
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

/** Without settings, it only compiles the markers. */
export function createTransform(settings: Settings | undefined, _mapsStacks: () => boolean): Transform {
  const isTraced = settings ? createFilter(settings) : (): boolean => false;
  const warned = new Set<string>();
  return (code, file, format) => {
    if (isOwnFile(file) || !(isTraced(file) || mayHaveMarker(code))) return code;
    const javaScript = format?.endsWith("typescript") ? withoutTypes(code) : code;
    const module = moduleOnDisk(javaScript ?? code, file);
    const inputMap = module.inputMap();
    const result = rewriteModule(
      { ...module, isScript: format === "script" },
      javaScript !== undefined && isTraced(file),
    );
    if (result.warning && !warned.has(file)) {
      warned.add(file);
      warn(result.warning);
    }
    if (result.code === module.code) return code;
    rememberRewritten(file, result);
    return result.compiled
      ? result.code + inlineMapComment(composeMaps(result.compiled.map, inputMap))
      : result.code;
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
