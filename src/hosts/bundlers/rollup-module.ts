// Describes a module that Rollup or Vite is transforming, in the form that the rewriter takes.

import { soundSourceMap } from "../../rewrite/source-map.js";
import { readTextFile } from "../node/common/source-maps.js";
import type { PageModule } from "./cached-rewrite.js";
import { isScript } from "./scripts.js";

interface RawMap {
  readonly version: number;
  readonly mappings: string;
}

export interface TransformContext {
  getCombinedSourcemap(): RawMap;
}

export interface RollupModule extends PageModule {
  rawInputMap(): RawMap;
}

export function rollupModule(context: TransformContext, code: string, id: string): RollupModule | undefined {
  const [file, query] = id.split("?");
  if (!isScript(file, query)) return undefined;
  let raw: RawMap | undefined;
  const rawInputMap = (): RawMap => (raw ??= context.getCombinedSourcemap());
  return {
    rawInputMap,
    code,
    file,
    readSource: readTextFile,
    inputMap() {
      const combined = rawInputMap();
      return combined.mappings ? soundSourceMap(combined, file) : undefined;
    },
  };
}
