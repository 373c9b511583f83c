// Describes a module that Rollup or Vite is transforming, in the form that the rewriter takes.

import { soundSourceMap } from "../../rewrite/source-map.js";
import { settingsFiles } from "../shared/manifests.js";
import { readTextFile } from "../shared/source-maps.js";
import type { PageModule } from "./page-module.js";
import { isScript } from "./scripts.js";

interface RawMap {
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

export interface TransformContext {
  getCombinedSourcemap(): RawMap;
  addWatchFile?(file: string): void;
}

export interface RollupModule extends PageModule {
  rawInputMap(): RawMap;
}

export function rollupModule(context: TransformContext, code: string, id: string): RollupModule | undefined {
  const [file, query] = id.split("?");
  if (!isScript(file, query)) return undefined;
  for (const path of settingsFiles(file)) context.addWatchFile?.(path);
  let raw: RawMap | undefined;
  const rawInputMap = (): RawMap => (raw ??= withoutQuery(context.getCombinedSourcemap(), query));
  return {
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
