// Rollup's side of a transform, which Vite shares.

import type { Module } from "../../rewrite/locator.js";
import { soundSourceMap } from "../../rewrite/source-map.js";
import { readTextFile } from "../node/common/source-maps.js";
import { isScript } from "./scripts.js";

export interface TransformContext {
  getCombinedSourcemap(): { version: number; mappings: string };
}

export function rollupModule(context: TransformContext, code: string, id: string): Module | undefined {
  const [file, query] = id.split("?");
  if (!isScript(file, query)) return undefined;
  return {
    code,
    file,
    readSource: readTextFile,
    inputMap() {
      const combined = context.getCombinedSourcemap();
      return combined.mappings ? soundSourceMap(combined, file) : undefined;
    },
  };
}
