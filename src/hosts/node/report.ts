// The report as Node shows it: with code frames, and with stacks in the user's own sources.
import { sep } from "node:path";
import { pathToFileURL } from "node:url";
import type { TraceMap } from "@jridgewell/trace-mapping";
import {
  asPath,
  originalPosition,
  type Position,
  readSourceMap,
  sourceName,
} from "../../rewrite/source-map.js";
import { traceModule } from "../../trace/js/trace-source.js";
import { formatReport } from "../../trace/report/format.js";
import { paintForStream } from "../../trace/report/terminal.js";
import type { Place, SiteRecord, TraceRecord } from "../../trace/runtime/records.js";
import type { Settings } from "./settings.js";
import { readTextFile, sourceMapOf, wasmSourceMapOf } from "./source-maps.js";
import { createFilter } from "./transform.js";

const FRAME = /^(.*?[ (@])((?:file:\/\/)?(?:\/|[A-Za-z]:\\).*):(\d+):(\d+)(\)?)$/;
const NOT_THE_USERS =
  /\(?node:|[\\/]snan[\\/]dist[\\/]|[\\/]dist[\\/]esm[\\/](hosts|trace)[\\/]|[\\/]@?vitest[\\/]/;

type Mapper = (line: number, column: number) => Position | undefined;

function embeddedSource(map: TraceMap | undefined, file: string): string | undefined {
  return map?.sourcesContent?.find((_, index) => sourceName(map, index) === file) ?? undefined;
}

function sourceLines({
  place: { file, function: inWasm },
  generatedFile = file,
}: SiteRecord): string[] | undefined {
  const text = inWasm
    ? (embeddedSource(wasmSourceMapOf(generatedFile), file) ?? readTextFile(file))
    : (readTextFile(file) ??
      embeddedSource(sourceMapOf(readTextFile(generatedFile) ?? "", generatedFile), file));
  return text?.split(/\r\n|[\n\r\u2028\u2029]/);
}

/** Rewrites the file again, to learn how its columns moved. */
function createMapper(file: string, isTraced: boolean): Mapper {
  const code = readTextFile(file) ?? "";
  const inputMap = sourceMapOf(code, file);
  if (!inputMap) return () => undefined;
  const edits = isTraced ? traceModule({ code, file, inputMap: () => undefined }).map : undefined;
  const editMap = edits && readSourceMap(edits, file);
  return (line, column) =>
    originalPosition(
      inputMap,
      line,
      editMap ? (originalPosition(editMap, line, column)?.column ?? 1) : column,
    );
}

export function nodeReport(records: readonly TraceRecord[], settings: Settings): string {
  const isTraced = createFilter(settings);
  const mappers = new Map<string, Mapper>();
  const root = settings.root.endsWith(sep) ? settings.root : settings.root + sep;

  // Columns are left out, since rewriting has moved them.
  function placeFrame(frame: string, known?: Pick<Place, "file" | "line">): string {
    const [, head, url, line, column, tail] = frame.match(FRAME) ?? [];
    if (url === undefined) return frame;
    const file = asPath(url);
    if (!known && !mappers.has(file)) mappers.set(file, createMapper(file, isTraced(file)));
    const position = known ?? mappers.get(file)?.(Number(line), Number(column)) ?? { file, line };
    return `${head}${position.file}:${position.line}${tail}`;
  }

  // In JavaScript, the top frame is at the end of the whole expression, which may be lines below the birth.
  function frames({ stack = "", place }: SiteRecord): string[] {
    const own = stack.split("\n").filter((frame) => frame && !NOT_THE_USERS.test(frame));
    return own.map((frame, depth) =>
      placeFrame(frame.trim(), depth === 0 && !place.function ? place : undefined),
    );
  }

  return formatReport(records, {
    paint: paintForStream(process.stderr, process.env),
    shorten: (text) =>
      root === sep ? text : text.replaceAll(pathToFileURL(root).href, "").replaceAll(root, ""),
    sourceLines,
    frames,
  });
}
