import {
  FlattenMap,
  originalPositionFor,
  type SectionedSourceMapInput,
  type TraceMap,
} from "@jridgewell/trace-mapping";

/** A source map, as JSON text or as an object. */
export type SourceMapInput = string | { readonly version: number };

export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface MappedPosition extends Position {
  /** The file as the map spells it. */
  readonly source: string;
}

/** Relative sources are resolved against `base`, the map's own path or URL. */
export function readSourceMap(input: SourceMapInput, base: string): TraceMap {
  const map = FlattenMap(input as SectionedSourceMapInput, base);
  // Decoding is lazy; a damaged map should fail here, not at some later look-up.
  originalPositionFor(map, { line: 1, column: 0 });
  return map;
}

/** A file URL as a path, without `node:url`, which browsers lack. */
export function asPath(file: string): string {
  if (!file.startsWith("file:///")) return file;
  const path = file.slice("file://".length).replace(/^\/(?=[A-Za-z]:)/, "");
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** asc sets a root that exists nowhere, such as `./release`; its sources are paths from the project. */
export function sourceName(map: TraceMap, index: number): string {
  const isFromAsc = map.sourceRoot?.startsWith("./") && !map.file;
  return isFromAsc ? (map.sources[index] ?? "") : asPath(map.resolvedSources[index]);
}

/** Lines and columns count from 1, both ways. */
export function originalPosition(map: TraceMap, line: number, column: number): MappedPosition | undefined {
  const found = originalPositionFor(map, { line, column: column - 1 });
  return found.source === null
    ? undefined
    : { file: asPath(found.source), source: found.source, line: found.line, column: found.column + 1 };
}
