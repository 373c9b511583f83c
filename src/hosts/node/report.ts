// The report as Node shows it: with code frames, and with stacks in the user's own sources.
import { existsSync } from "node:fs";
import { sep } from "node:path";
import { pathToFileURL } from "node:url";
import type { TraceMap } from "@jridgewell/trace-mapping";
import { asPath, originalPosition, sourceName } from "../../rewrite/source-map.js";
import { formatReport } from "../../trace/report/format.js";
import { paintForStream } from "../../trace/report/terminal.js";
import type { Place, SiteRecord, TraceRecord } from "../../trace/runtime/records.js";
import type { Settings } from "./settings.js";
import { readTextFile, sourceMapOf, wasmSourceMapOf } from "./source-maps.js";

const FRAME = /^(.*?[ (@])((?:file:\/\/)?(?:\/|[A-Za-z]:\\).*):(\d+):(\d+)(\)?)$/;
const NOT_THE_USERS =
  /\(?node:|[\\/]snan[\\/]dist[\\/]|[\\/]dist[\\/]esm[\\/](hosts|trace)[\\/]|[\\/]@?vitest[\\/]/;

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

export function nodeReport(records: readonly TraceRecord[], settings: Settings): string {
  const maps = new Map<string, TraceMap | undefined>();
  const root = settings.root.endsWith(sep) ? settings.root : settings.root + sep;

  function placeFrame(frame: string, known?: Pick<Place, "file" | "line">): string {
    const [, head, url, line, column, tail] = frame.match(FRAME) ?? [];
    if (url === undefined) return frame;
    const file = asPath(url);
    if (!known && !maps.has(file)) maps.set(file, sourceMapOf(readTextFile(file) ?? "", file));
    const map = maps.get(file);
    const position = known ?? (map && originalPosition(map, Number(line), Number(column))) ?? { file, line };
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
    isOnDisk: existsSync,
    sourceLines,
    frames,
  });
}
