// Rollup's side of a transform, which Vite shares.
import { readSourceMap } from "../../rewrite/source-map.js";
import type { Module } from "../rewrite-module.js";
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
    inputMap() {
      const combined = context.getCombinedSourcemap();
      return combined.mappings ? readSourceMap(combined, file) : undefined;
    },
  };
}
