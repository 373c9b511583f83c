// The entry `snan/loader`, for bundlers such as Turbopack. It compiles the markers, and traces if asked.
import { composeMaps } from "../../rewrite/compose.js";
import { type SourceMapInput, soundSourceMap } from "../../rewrite/source-map.js";
import { settingsFiles } from "../shared/manifests.js";
import { rewriteModule } from "../shared/rewrite-module.js";
import { isScript } from "../shared/scripts.js";
import { moduleOnDisk } from "../shared/source-maps.js";
import { noteInRun } from "../shared/standing.js";
import { warn } from "../shared/stderr.js";
import { OUT_OF_REACH, traceInLoader } from "./loader-trace.js";
import { checkOptions, type Options } from "./options.js";
import { type Output, productionNotice } from "./tracer.js";

export type { Options };

/** Turbopack has only a part of what webpack gives a loader. */
interface LoaderContext {
  readonly resourcePath: string;
  readonly resourceQuery?: string;
  readonly rootContext?: string;
  readonly mode?: string;
  readonly target?: string;
  readonly _module?: { readonly type?: string };
  readonly _compiler?: { readonly options?: { readonly optimization?: { readonly minimize?: unknown } } };
  getOptions(): Options;
  addDependency?(file: string): void;
  callback(error: null, source: string, map?: unknown, meta?: unknown): void;
}

let hasWarned = false;

function warnOnce(message: string): void {
  if (!hasWarned) warn(message);
  hasWarned = true;
}

/** Says in the terminal what a wish to trace leaves out. */
function mayTrace({ mode = process.env.NODE_ENV, target = "web" }: LoaderContext): boolean {
  const isProduction = mode === "production";
  warnOnce(isProduction ? productionNotice('mode is "production"') : OUT_OF_REACH);
  return !isProduction && /^web|^electron-renderer/.test(target);
}

function isMinified({ _compiler, mode = process.env.NODE_ENV }: LoaderContext): boolean {
  return Boolean(_compiler?.options?.optimization?.minimize ?? mode === "production");
}

/** Takes JavaScript, TypeScript or JSX, and gives the same language back. */
export default function load(this: LoaderContext, code: string, map?: SourceMapInput, meta?: unknown): void {
  const options = this.getOptions();
  checkOptions(options, "snan/loader");
  const file = this.resourcePath;
  for (const path of settingsFiles(file)) this.addDependency?.(path);
  const module = {
    ...moduleOnDisk(code, file),
    ...(map && { inputMap: () => soundSourceMap(map, file) }),
    isMinified: isMinified(this),
  };
  const { rootContext = process.cwd(), _module } = this;
  const mustImport = _module?.type === "javascript/esm" || /\.m[jt]s$/.test(file);
  const rewrite = (): Pick<Output, "code" | "map" | "standing"> =>
    options.trace && mayTrace(this)
      ? traceInLoader(module, options, rootContext, mustImport)
      : rewriteModule(module, false);
  const result = isScript(file, this.resourceQuery) ? rewrite() : undefined;
  // A loader is not told when the build ends, so all that it can do is warn.
  noteInRun(result?.standing, file);
  if (result?.map === undefined) this.callback(null, result?.code ?? code, map, meta);
  else this.callback(null, result.code, JSON.parse(composeMaps(result.map, module.inputMap(), code)));
}
