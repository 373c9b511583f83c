import { decodedMappings, type TraceMap, traceSegment } from "@jridgewell/trace-mapping";
import { type Position, sourceName } from "../../rewrite/source-map.js";
import type { CodeSite } from "./rewrite.js";

/** The standard library of AssemblyScript, whose `Math.sqrt` and the like are inlined into the user's code. */
const LIBRARY = /^~lib\/(math|builtins)\.ts$/;

/** A WebAssembly map has one line, whose columns are offsets. A segment before the body is another function's. */
export function sourcePlace(
  { offset, bodyOffset }: CodeSite,
  map: TraceMap,
): { position: Position; note?: string } | undefined {
  const positionOf = (segment: readonly number[] | null | undefined): Position | undefined =>
    segment && segment.length > 1 && segment[0] >= bodyOffset
      ? { file: sourceName(map, segment[1]), line: segment[2] + 1, column: segment[3] + 1 }
      : undefined;
  const position = positionOf(traceSegment(map, 0, offset));
  if (!position || !LIBRARY.test(position.file)) return position && { position };
  const isUsers = (segment: readonly number[]): boolean =>
    segment[0] < offset && !positionOf(segment)?.file.startsWith("~lib/");
  const nearest = positionOf(decodedMappings(map)[0].findLast(isUsers));
  if (!nearest) return { position };
  const note = `It is inlined from ${position.file}:${position.line}; the position shown is the nearest before it in your code`;
  return { position: nearest, note };
}
