// `snan/loader`: compiles the markers for a bundler that takes webpack's loaders, such as Turbopack or Rspack.
import { composeMaps } from "../../rewrite/compose.js";
import { type SourceMapInput, soundSourceMap } from "../../rewrite/source-map.js";
import { moduleOnDisk } from "../node/common/source-maps.js";
import { warn } from "../node/common/stderr.js";
import { rewriteModule } from "../rewrite-module.js";
import { checkOptions, type Options } from "./options.js";
import { isScript } from "./scripts.js";

export type { Options };

/** Turbopack has only a part of what webpack gives a loader. */
interface LoaderContext {
  readonly resourcePath: string;
  readonly resourceQuery?: string;
  readonly mode?: string;
  readonly _compiler?: { readonly options?: { readonly optimization?: { readonly minimize?: unknown } } };
  getOptions(): Options;
  callback(error: null, source: string, map?: unknown, meta?: unknown): void;
}

// A loader cannot start the runtime first, nor tell which files its rule has missed.
const NO_TRACE =
  "snan/loader only compiles the markers, so this build runs untraced. In Rspack, snan/webpack traces";
let hasWarned = false;

function isMinified({ _compiler, mode = process.env.NODE_ENV }: LoaderContext): boolean {
  return Boolean(_compiler?.options?.optimization?.minimize ?? mode === "production");
}

/** Takes JavaScript, TypeScript or JSX, and gives the same language back. */
export default function load(this: LoaderContext, code: string, map?: SourceMapInput, meta?: unknown): void {
  const options = this.getOptions();
  checkOptions(options, "snan/loader");
  if (options.trace && !hasWarned) {
    hasWarned = true;
    warn(NO_TRACE);
  }
  const file = this.resourcePath;
  const module = {
    ...moduleOnDisk(code, file),
    ...(map && { inputMap: () => soundSourceMap(map, file) }),
    isMinified: isMinified(this),
  };
  const compiled = isScript(file, this.resourceQuery) && rewriteModule(module, false).compiled;
  if (!compiled) this.callback(null, code, map, meta);
  else this.callback(null, compiled.code, JSON.parse(composeMaps(compiled.map, module.inputMap(), code)));
}
