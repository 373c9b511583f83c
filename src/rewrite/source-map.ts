// Reads and checks source maps, and looks up original positions in them.
import {
  decodedMappings,
  FlattenMap,
  GREATEST_LOWER_BOUND,
  LEAST_UPPER_BOUND,
  originalPositionFor,
  type SectionedSourceMapInput,
  type TraceMap,
} from "@jridgewell/trace-mapping";
import { asPath } from "./file-names.js";
import { decodeMappings, demand, type Segment } from "./mappings.js";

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
  readonly sourcesContent?: unknown;
  readonly ignoreList?: unknown;
  readonly x_google_ignoreList?: unknown;
  readonly names?: unknown;
  readonly mappings?: unknown;
  readonly sections?: readonly { readonly offset: Offset; readonly map: RawMap }[];
}

interface Offset {
  readonly line: number;
  readonly column: number;
}

interface CheckedMap {
  readonly map: object;
  /** Where its last mapping starts, if it has any. */
  readonly last: Offset | undefined;
}

/** Servers may put this line first, so that the map cannot be run as a script. */
const GUARD = /^\ufeff?(?:\)\]\}'.*)?/;
const isIndex = (value: number): boolean => Number.isInteger(value) && value >= 0;
/** An index map's offset makes an array of that many lines. */
const MAX_LINE = 2 ** 24;

const compare = (a: Offset, b: Offset): number => a.line - b.line || a.column - b.column;
const textOrNull = (value: unknown): string | null => (typeof value === "string" ? value : null);
const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

function checkedIndexMap(map: RawMap, given: NonNullable<RawMap["sections"]>): CheckedMap {
  demand(Array.isArray(given), "its sections are not a list");
  demand(!map.mappings, "it has both sections and mappings");
  let before: Offset | undefined;
  let last: Offset | undefined;
  const sections = given.map((section) => {
    const offset = section?.offset;
    demand(
      isIndex(offset?.line) && offset.line < MAX_LINE && isIndex(offset.column),
      "a section has no sound offset",
    );
    demand(!before || compare(offset, before) >= 0, "its sections are out of order");
    demand(!last || compare(offset, last) > 0, "its sections overlap");
    const { map: part, last: end } = checked(section.map);
    before = offset;
    if (end) last = { line: offset.line + end.line, column: end.column + (end.line ? 0 : offset.column) };
    return { offset, map: part };
  });
  return { map: { ...map, sections }, last };
}

/** Sorts a line, as the standard asks. A segment whose source is null maps to nothing. */
function checkedLine(line: Segment[], sources: (string | null)[], names: unknown[]): Segment[] {
  let isSorted = true;
  const segments = line.map((segment, i) => {
    demand(segment[0] >= 0, "a column is negative");
    if (i > 0 && segment[0] < line[i - 1][0]) isSorted = false;
    if (segment.length === 1) return segment;
    demand(segment[1] >= 0 && segment[1] < sources.length, "a mapping names a source that it lacks");
    demand(segment[2] >= 0 && segment[3] >= 0, "a position is negative");
    if (sources[segment[1]] === null) return [segment[0]];
    // Tools often drop the names, which places do not depend on.
    return segment.length > 4 && typeof names[segment[4]] !== "string" ? segment.slice(0, 4) : segment;
  });
  return isSorted ? segments : segments.sort((a, b) => a[0] - b[0]);
}

/** Refuses a fault that could give a wrong place. A faulty field that places do not depend on is dropped. */
function checked(map: RawMap): CheckedMap {
  demand(Number(map?.version) === 3, "its version is not 3");
  if (map.sections !== undefined) return checkedIndexMap(map, map.sections);
  const { mappings: given, sourceRoot } = map;
  demand(Array.isArray(map.sources), "it has no list of sources");
  demand(typeof (sourceRoot ?? "") === "string", "its sourceRoot is not a string");
  // Bundlers hand over maps that are decoded already.
  const isDecoded = Array.isArray(given) && given.every(Array.isArray);
  demand(isDecoded || typeof given === "string", "its mappings are not a string");
  const sources = listOf(map.sources).map(textOrNull);
  const names = listOf(map.names);
  const lines = isDecoded ? (given as Segment[][]) : decodeMappings(given as string);
  const mappings = lines.map((line) => checkedLine(line, sources, names));
  let line = mappings.length - 1;
  while (mappings[line]?.length === 0) line--;
  const sourcesContent = Array.isArray(map.sourcesContent) ? map.sourcesContent.map(textOrNull) : undefined;
  const ignoreList = listOf(map.ignoreList ?? map.x_google_ignoreList).filter(Number.isInteger);
  return {
    map: {
      ...map,
      ignoreList: ignoreList.length > 0 ? ignoreList : undefined,
      x_google_ignoreList: undefined,
      names,
      sourceRoot: sourceRoot ?? undefined,
      sources,
      sourcesContent,
      mappings,
    },
    last: line < 0 ? undefined : { line, column: mappings[line][mappings[line].length - 1][0] },
  };
}

/** Relative sources are resolved against `base`, the map's own path or URL. Throws if the map is damaged. */
export function readSourceMap(input: SourceMapInput, base: string): TraceMap {
  const map = typeof input === "string" ? JSON.parse(input.replace(GUARD, "")) : input;
  // The library knows no backslashes.
  const from = /^(?:[A-Za-z]:|\\)\\/.test(base) ? base.replaceAll("\\", "/") : base;
  return FlattenMap(checked(map).map as SectionedSourceMapInput, from);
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

/** Lines and columns count from 1, both ways. With `looksAhead`, it takes the line's next mapping, not the one before. */
export function originalPosition(
  map: TraceMap,
  line: number,
  column: number,
  looksAhead = false,
): MappedPosition | undefined {
  const bias = looksAhead ? LEAST_UPPER_BOUND : GREATEST_LOWER_BOUND;
  const found = originalPositionFor(map, { line, column: column - 1, bias });
  return found.source === null
    ? undefined
    : { file: asPath(found.source), source: found.source, line: found.line, column: found.column + 1 };
}
