import { decode } from "@jridgewell/sourcemap-codec";
import {
  decodedMappings,
  FlattenMap,
  originalPositionFor,
  type SectionedSourceMapInput,
  type TraceMap,
} from "@jridgewell/trace-mapping";
import { asPath } from "./file-names.js";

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

interface RawMap {
  readonly version?: unknown;
  readonly sourceRoot?: unknown;
  readonly sources?: unknown;
  readonly names?: unknown;
  readonly mappings?: unknown;
  readonly sections?: readonly { readonly offset: { line: number; column: number }; readonly map: RawMap }[];
}

/** Servers may put this line first, so that the map cannot be run as a script. */
const GUARD = /^\ufeff?(?:\)\]\}'.*)?/;
const isIndex = (value: number): boolean => Number.isInteger(value) && value >= 0;
/** An index map's offset makes an array of that many lines. */
const MAX_LINE = 2 ** 24;

function demand(isSound: boolean, fault: string): void {
  if (!isSound) throw new SyntaxError(`the source map is damaged: ${fault}`);
}

/** The map with its mappings decoded and checked. A segment whose source is null maps to nothing. */
function checked(map: RawMap): object {
  demand(Number(map?.version) === 3, "its version is not 3");
  if (map.sections) {
    const sections = map.sections.map(({ offset, map: part }) => {
      demand(
        isIndex(offset.line) && offset.line < MAX_LINE && isIndex(offset.column),
        "a section has no sound offset",
      );
      return { offset, map: checked(part) };
    });
    const isInOrder = sections.every(({ offset }, i) => {
      const before = sections[i - 1]?.offset ?? offset;
      return (offset.line - before.line || offset.column - before.column) >= 0;
    });
    demand(isInOrder, "its sections are out of order");
    return { ...map, sections };
  }
  const { sources, mappings } = map as { sources: unknown[]; mappings: string | number[][][] };
  demand(Array.isArray(sources), "it has no list of sources");
  const isEncoded = typeof mappings === "string";
  demand(
    isEncoded ? !/[^A-Za-z0-9+/,;]/.test(mappings) : Array.isArray(mappings),
    "its mappings are not base64",
  );
  const names = Array.isArray(map.names) ? map.names : [];
  const checkedSegment = (segment: number[]): number[] => {
    demand(segment[0] >= 0, "a column is negative");
    if (segment.length === 1) return segment;
    demand(segment[1] >= 0 && segment[1] < sources.length, "a mapping names a source that it lacks");
    demand(segment[2] >= 0 && segment[3] >= 0, "a position is negative");
    if (typeof sources[segment[1]] !== "string") return [segment[0]];
    // Tools often drop the names, which places do not depend on.
    return segment.length > 4 && names[segment[4]] === undefined ? segment.slice(0, 4) : segment;
  };
  return {
    ...map,
    names,
    sourceRoot: typeof map.sourceRoot === "string" ? map.sourceRoot : undefined,
    sources: sources.map((source) => (typeof source === "string" ? source : null)),
    mappings: (isEncoded ? decode(mappings) : mappings).map((line) => line.map(checkedSegment)),
  };
}

/** Relative sources are resolved against `base`, the map's own path or URL. Throws if the map is damaged. */
export function readSourceMap(input: SourceMapInput, base: string): TraceMap {
  const map = typeof input === "string" ? JSON.parse(input.replace(GUARD, "")) : input;
  return FlattenMap(checked(map) as SectionedSourceMapInput, base);
}

/** For a map that the user did not hand over. A damaged one is ignored whole. */
export function soundSourceMap(input: SourceMapInput, base: string): TraceMap | undefined {
  try {
    return readSourceMap(input, base);
  } catch {
    return undefined;
  }
}

/** asc sets a root that exists nowhere, such as `./release`; its sources are paths from the project. */
export function sourceName(map: TraceMap, index: number): string {
  const isAssemblyScript = (source: string | null): boolean => source?.endsWith(".ts") === true;
  // A WebAssembly map has one line, and no other compiler makes one from TypeScript.
  const isFromAsc =
    map.sourceRoot?.startsWith("./") &&
    !map.file &&
    decodedMappings(map).length === 1 &&
    map.sources.some(isAssemblyScript);
  return isFromAsc ? (map.sources[index] ?? "") : asPath(map.resolvedSources[index]);
}

/** Lines and columns count from 1, both ways. */
export function originalPosition(map: TraceMap, line: number, column: number): MappedPosition | undefined {
  const found = originalPositionFor(map, { line, column: column - 1 });
  return found.source === null
    ? undefined
    : { file: asPath(found.source), source: found.source, line: found.line, column: found.column + 1 };
}
