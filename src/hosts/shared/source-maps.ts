// Finds and reads the source maps of JavaScript and WebAssembly files on disk.
import { readFileSync, statSync } from "node:fs";
import { unescape as percentDecoded } from "node:querystring";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { TraceMap } from "@jridgewell/trace-mapping";
import type { Module } from "../../rewrite/locator.js";
import { mapReferenceOf } from "../../rewrite/map-reference.js";
import { soundSourceMap } from "../../rewrite/source-map.js";
import { sourceMapReference } from "../../trace/wasm/binary/module.js";

/** A path from a source map could name a pipe or a device, which would block. */
export function readTextFile(path: string): string | undefined {
  try {
    return statSync(path).isFile() ? readFileSync(path, "utf8").replace(/^\ufeff/, "") : undefined;
  } catch {
    return undefined;
  }
}

const isInline = (reference: string): boolean => /^data:/i.test(reference);

/** The text at a URL relative to `file`. */
export function readMapText(reference: string, file: string): string | undefined {
  if (!isInline(reference)) {
    const url = new URL(reference, pathToFileURL(file));
    return url.protocol === "file:" ? readTextFile(fileURLToPath(url)) : undefined;
  }
  const comma = reference.indexOf(",");
  const data = percentDecoded(reference.slice(comma + 1));
  return /;base64$/i.test(reference.slice(0, comma)) ? Buffer.from(data, "base64").toString() : data;
}

/** Packages often name maps that they do not ship, so absence is no fault. */
export function loadSourceMap(reference: string, file: string): TraceMap | undefined {
  try {
    const text = readMapText(reference, file);
    const base = new URL(isInline(reference) ? "" : reference, pathToFileURL(file));
    return text === undefined ? undefined : soundSourceMap(text, base.href);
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

/** The text of a map that is not part of the code. */
export function externalMapText(code: string, file: string): string | undefined {
  const reference = mapReferenceOf(code);
  try {
    return reference === undefined || isInline(reference) ? undefined : readMapText(reference, file);
  } catch {
    return undefined;
  }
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

const mapsOfFiles = new Map<string, TraceMap | undefined>();

/** For a file that ran as other code, which its map does not describe. */
export function disownMapOf(file: string): void {
  mapsOfFiles.set(file, undefined);
}

/** For the frames of stacks, which name the same files again and again. */
export function mapOfFile(file: string): TraceMap | undefined {
  if (!mapsOfFiles.has(file)) mapsOfFiles.set(file, sourceMapOf(readTextFile(file) ?? "", file));
  return mapsOfFiles.get(file);
}
