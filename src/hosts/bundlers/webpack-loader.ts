import { composeMaps } from "../../rewrite/compose.js";
import { type SourceMapInput, soundSourceMap } from "../../rewrite/source-map.js";
import { readTextFile } from "../node/source-maps.js";
import { rewriteModule } from "../rewrite-module.js";
import { isScript } from "./scripts.js";

interface LoaderContext {
  readonly resourcePath: string;
  readonly resourceQuery: string;
  readonly sourceMap?: boolean;
  readonly _module?: { readonly type: string };
  callback(error: null, source: Buffer | string, map?: unknown, meta?: unknown): void;
}

/** So that a file which is bundled as an asset keeps its bytes. */
export const raw = true;

export default function load(
  this: LoaderContext,
  source: Buffer,
  map?: SourceMapInput,
  meta?: unknown,
): void {
  const file = this.resourcePath;
  const inputMap = (): ReturnType<typeof soundSourceMap> | undefined =>
    (map && soundSourceMap(map, file)) || undefined;
  const isCode = isScript(file, this.resourceQuery) && this._module?.type.startsWith("javascript") !== false;
  const code = isCode ? source.toString() : "";
  const result = rewriteModule({ code, file, inputMap, readSource: readTextFile }, false);
  if (result.code === code) {
    this.callback(null, source, map, meta);
    return;
  }
  const composed = this.sourceMap ? composeMaps(result.map as string, inputMap(), code) : undefined;
  this.callback(null, result.code, composed && JSON.parse(composed));
}
