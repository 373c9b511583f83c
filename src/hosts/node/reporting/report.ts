// The report as Node shows it: with code frames, and with stacks in the user's own sources.
import { existsSync } from "node:fs";
import { sep } from "node:path";
import { pathToFileURL } from "node:url";
import type { TraceMap } from "@jridgewell/trace-mapping";
import { asPath } from "../../../rewrite/file-names.js";
import { LINE_BREAKS } from "../../../rewrite/lines.js";
import { originalPosition, sourceName } from "../../../rewrite/source-map.js";
import {
  isOwnFile,
  type Place,
  type SiteRecord,
  type Spot,
  type TraceRecord,
} from "../../../trace/records.js";
import { htmlFileOf } from "../../../trace/report/html/file.js";
import { type Presentation, reportOf } from "../../../trace/report/model.js";
import { formatReport } from "../../../trace/report/terminal.js";
import { paintForStream } from "../../../trace/report/text.js";
import { mapOfFile, readTextFile, wasmSourceMapOf } from "../common/source-maps.js";
import { isToolFile } from "../common/tools.js";
import type { Settings } from "../processes/settings.js";

const FRAME = /^(.*?[ (@])((?:file:\/\/)?(?:\/|[A-Za-z]:\\).*):(\d+):(\d+)(\)?)$/;
const NOT_THE_USERS = /(^|[ (@])node:(?!:)|[\\/]snan[\\/]dist[\\/]|[\\/]dist[\\/]esm[\\/](hosts|trace)[\\/]/;

function embeddedSource(map: TraceMap | undefined, file: string): string | undefined {
  return map?.sourcesContent?.find((_, index) => sourceName(map, index) === file) ?? undefined;
}

function sourceText({ file, generatedFile = file }: Spot): string | undefined {
  return generatedFile.endsWith(".wasm")
    ? (embeddedSource(wasmSourceMapOf(generatedFile), file) ?? readTextFile(file))
    : (readTextFile(file) ?? embeddedSource(mapOfFile(generatedFile), file));
}

// Columns are left out, since the top frame's is that of the whole expression's end.
function placeFrame(frame: string, known?: Pick<Place, "file" | "line">): string {
  const [, head, url, line, column, tail] = frame.match(FRAME) ?? [];
  if (url === undefined) return frame;
  const file = asPath(url);
  const map = known ? undefined : mapOfFile(file);
  const mapped = map && originalPosition(map, Number(line), Number(column));
  // A package's map may name its sources in a way that would pass for the user's.
  const isDisguised = mapped && isOwnFile(mapped.file) && !isOwnFile(file);
  const position = known ?? (isDisguised ? undefined : mapped) ?? { file, line };
  return `${head}${position.file}:${position.line}${tail}`;
}

function frames({ stack = "", place }: SiteRecord): string[] {
  const shown = stack
    .split("\n")
    .filter((frame) => frame && !NOT_THE_USERS.test(frame) && !isToolFile(frame));
  const isBirth = (frame: string, depth: number): boolean =>
    depth === 0 && !place.function && place.line !== null && frame === stack.split("\n", 1)[0];
  return shown.map((frame, depth) => placeFrame(frame.trim(), isBirth(frame, depth) ? place : undefined));
}

export function nodePresentation(settings: Pick<Settings, "root">): Presentation {
  const root = settings.root.endsWith(sep) ? settings.root : settings.root + sep;
  return {
    shorten: (text) =>
      root === sep ? text : text.replaceAll(pathToFileURL(root).href, "").replaceAll(root, ""),
    isOnDisk: existsSync,
    sourceLines: (spot) => sourceText(spot)?.split(LINE_BREAKS),
    frames,
  };
}

export function nodeReport(records: readonly TraceRecord[], settings: Settings): string {
  return formatReport(
    reportOf(records, nodePresentation(settings)),
    paintForStream(process.stderr, process.env),
  );
}

export function nodeHtmlReport(records: readonly TraceRecord[], settings: Settings): string {
  return htmlFileOf(reportOf(records, nodePresentation(settings)));
}
