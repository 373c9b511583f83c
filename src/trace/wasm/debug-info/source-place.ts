// Finds the function and source line of an offset in a module, from its names, DWARF debug data and source
// map. Nothing is read until it is asked for.
import { decodedMappings, type TraceMap, traceSegment } from "@jridgewell/trace-mapping";
import { sourceName } from "../../../rewrite/source-map.js";
import { once } from "../../model/keyed.js";
import type { Reader } from "../binary/bytes.js";
import { functionNames, type ModuleInfo, Section } from "../binary/module.js";
import { demangle } from "./demangle.js";
import { readDwarf, type SourceFrame } from "./dwarf.js";
import { debugSections } from "./sections.js";

export interface CodeFrame extends SourceFrame {
  readonly functionIndex: number;
  /** In the original module. */
  readonly offset: number;
  readonly isInlined: boolean;
  /** Why the position is less than exact. */
  readonly note?: string;
}

export interface Source {
  /** The function that holds the offset comes last, after those inlined into it. */
  framesAt(functionIndex: number, offset: number): readonly CodeFrame[];
  bodyOf(functionIndex: number): Reader;
}

/** The standard library of AssemblyScript, whose `Math.sqrt` and the like are inlined into the user's code. */
const INLINED_LIBRARY = /^~lib\/(math|util\/math|builtins|snan\/.*)\.ts$/;
const NEAR_NOTE = "The compiler gave it no line; the position shown is the nearest before it";

/** A WebAssembly map has one line, whose columns are offsets. A segment before the body is another function's. */
function mapped(map: TraceMap, offset: number, body: Reader): Partial<CodeFrame> | undefined {
  const positionOf = (segment: readonly number[] | null | undefined): SourceFrame | undefined =>
    segment && segment.length > 1 && segment[0] >= body.position && segment[0] < body.end
      ? { file: sourceName(map, segment[1]), line: segment[2] + 1, column: segment[3] + 1 }
      : undefined;
  const position = positionOf(traceSegment(map, 0, offset));
  if (!position || !INLINED_LIBRARY.test(position.file ?? "")) return position;
  const isUsers = (segment: readonly number[]): boolean =>
    positionOf(segment)?.file?.startsWith("~lib/") === false;
  const segments = decodedMappings(map)[0].filter(isUsers);
  const before = segments.findLast(([start]) => start < offset);
  const nearest = positionOf(before ?? segments[0]);
  if (!nearest) return position;
  const note = `It is inlined from ${position.file}:${position.line}; the position shown is the nearest ${before ? "before" : "after"} it in your code`;
  return { ...nearest, note };
}

export function openSource(file: string, info: ModuleInfo, map: TraceMap | undefined): Source {
  const names = once(() => functionNames(info));
  const dwarf = once(() => readDwarf(debugSections(info.sections, file)));
  const code = once(() => {
    const reader = info.sections.find(({ id }) => id === Section.code)?.open() as Reader;
    return { start: reader.position, bodies: reader.vector(() => reader.sized()) };
  });
  const bodyOf = (functionIndex: number): Reader =>
    code().bodies[functionIndex - info.functionImports.length];

  function read(functionIndex: number, offset: number): CodeFrame[] {
    const found = dwarf()(offset - code().start);
    const fromMap = map && !found[0]?.file ? mapped(map, offset, bodyOf(functionIndex)) : undefined;
    const frames = found.length > 0 && !fromMap ? found : [{ ...fromMap }];
    const symbol = names().get(functionIndex);
    return frames.map((frame, i) => {
      const isInlined = i < frames.length - 1;
      const name = frame.name ?? (isInlined ? "an inlined function" : symbol && demangle(symbol));
      return { ...frame, ...(frame.isNear && { note: NEAR_NOTE }), name, functionIndex, offset, isInlined };
    });
  }

  const inFunction = once((functionIndex: number) => once((offset: number) => read(functionIndex, offset)));
  return { framesAt: (functionIndex, offset) => inFunction(functionIndex)(offset), bodyOf };
}
