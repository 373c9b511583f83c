import { readFileSync, statSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { TraceMap } from "@jridgewell/trace-mapping";
import type { Module } from "../../rewrite/locator.js";
import { readSourceMap } from "../../rewrite/source-map.js";
import { sourceMapReference } from "../../trace/wasm/module.js";

/** A path from a source map could name a pipe or a device, which would block. */
export function readTextFile(path: string): string | undefined {
  try {
    return statSync(path).isFile() ? readFileSync(path, "utf8").replace(/^\ufeff/, "") : undefined;
  } catch {
    return undefined;
  }
}

/** The text at a URL relative to `file`. */
export function readMapText(reference: string, file: string): string | undefined {
  const url = new URL(reference, pathToFileURL(file));
  if (url.protocol !== "data:")
    return url.protocol === "file:" ? readTextFile(fileURLToPath(url)) : undefined;
  const data = reference.slice(reference.indexOf(",") + 1);
  return reference.includes(";base64,") ? Buffer.from(data, "base64").toString() : decodeURIComponent(data);
}

/** Packages often name maps that they do not ship, so absence is no fault. */
export function loadSourceMap(reference: string, file: string): TraceMap | undefined {
  try {
    const text = readMapText(reference, file);
    const base = new URL(reference.startsWith("data:") ? "" : reference, pathToFileURL(file));
    return text === undefined ? undefined : readSourceMap(text, base.href);
  } catch {
    return undefined;
  }
}

export function wasmSourceMapOf(file: string): TraceMap | undefined {
  try {
    const reference = sourceMapReference(readFileSync(file));
    return reference === undefined ? undefined : loadSourceMap(reference, file);
  } catch {
    return undefined;
  }
}

const MAP_COMMENT = "//# sourceMappingURL=";

/** The comment counts only where nothing but other line comments follows it. */
export function mapReferenceOf(code: string): string | undefined {
  const start = code.lastIndexOf(MAP_COMMENT);
  const tail = start < 0 ? "" : code.slice(start + MAP_COMMENT.length);
  const reference = tail.match(/^[^\s'"`]+/)?.[0];
  const isLast =
    reference &&
    tail
      .slice(reference.length)
      .replace(/\/\/.*/g, "")
      .trim() === "";
  return isLast ? reference : undefined;
}

export function sourceMapOf(code: string, file: string): TraceMap | undefined {
  const reference = mapReferenceOf(code);
  return reference === undefined ? undefined : loadSourceMap(reference, file);
}

/** A file whose map, and that map's sources, are read from the disk when they are needed. */
export function moduleOnDisk(code: string, file: string): Module {
  let read: { map: TraceMap | undefined } | undefined;
  const inputMap = (): TraceMap | undefined => {
    read ??= { map: sourceMapOf(code, file) };
    return read.map;
  };
  return { code, file, inputMap, readSource: readTextFile };
}
