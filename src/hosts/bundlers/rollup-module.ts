// Describes a module that Rollup or Vite is transforming, in the form that the rewriter takes.

import { soundSourceMap } from "../../rewrite/source-map.js";
import { settingsFiles } from "../shared/manifests.js";
import { isScript } from "../shared/scripts.js";
import { readTextFile } from "../shared/source-maps.js";
import { mapToScriptIn } from "./extracted-script.js";
import type { PageModule } from "./page-module.js";

export interface RawMap {
  readonly names?: readonly string[];
  readonly sourcesContent?: readonly (string | null)[];
  readonly version: number;
  readonly mappings: string;
  readonly sources?: readonly (string | null)[];
}

/** Where there was no map, Vite makes one whose source is the whole id, such as `a.js?worker_file`. */
function withoutQuery(map: RawMap, query: string | undefined): RawMap {
  return query
    ? { ...map, sources: map.sources?.map((name) => name?.replace(`?${query}`, "") ?? null) }
    : map;
}

const isMarkup = (file: string): boolean => /\.(astro|vue|svelte|html)$/.test(file);

export interface TransformContext {
  getCombinedSourcemap(): RawMap;
  addWatchFile?(file: string): void;
}

export interface RollupModule extends PageModule {
  rawInputMap(): RawMap;
  /** Whether the bundler's own map stops short of the file, so that it must not be served. */
  hasOwnMap(): boolean;
}

export function rollupModule(context: TransformContext, code: string, id: string): RollupModule | undefined {
  const [file, query] = id.split("?");
  if (!isScript(file, query)) return undefined;
  for (const path of settingsFiles(file)) context.addWatchFile?.(path);
  let read: { map: RawMap; isOwn: boolean } | undefined;
  function readMap(): { map: RawMap; isOwn: boolean } {
    const given = context.getCombinedSourcemap();
    const isExtracted =
      query && given.sources?.length === 1 && given.sources[0]?.endsWith(`?${query}`) && isMarkup(file);
    const own = isExtracted ? mapToScriptIn(readTextFile(file) ?? "", file, code) : undefined;
    return {
      map: own ?? (isExtracted ? { ...given, mappings: "" } : withoutQuery(given, query)),
      isOwn: own !== undefined,
    };
  }
  const mapOf = (): ReturnType<typeof readMap> => (read ??= readMap());
  const rawInputMap = (): RawMap => mapOf().map;
  return {
    hasOwnMap: () => query !== undefined && mapOf().isOwn,
    rawInputMap,
    code,
    file,
    isEsm: true,
    readSource: readTextFile,
    inputMap() {
      const combined = rawInputMap();
      return combined.mappings ? soundSourceMap(combined, file) : undefined;
    },
  };
}
