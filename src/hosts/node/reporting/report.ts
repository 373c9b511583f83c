// The report as Node shows it: with code frames, and with stacks in the user's own sources.
import { existsSync } from "node:fs";
import { sep } from "node:path";
import { pathToFileURL } from "node:url";
import { asPath } from "../../../rewrite/file-names.js";
import { originalPosition } from "../../../rewrite/source-map.js";
import { frameLines } from "../../../trace/frame-lines.js";
import { isOwnFile, type Place, type SiteRecord, type TraceRecord } from "../../../trace/records.js";
import { annotationsOf, withoutCommands } from "../../../trace/report/annotations.js";
import { type Presentation, reportOf } from "../../../trace/report/model.js";
import { formatReport } from "../../../trace/report/terminal.js";
import { paintForStream } from "../../../trace/report/text.js";
import type { BaselineEntry, Namer } from "../../../trace/verdicts/baseline.js";
import { judge } from "../../../trace/verdicts/judge.js";
import { mapOfFile } from "../common/source-maps.js";
import { isToolFile } from "../common/tools.js";
import type { Settings } from "../processes/settings.js";
import { nodeAcceptance } from "./acceptance.js";
import { relativeTo } from "./baseline-file.js";

const FRAME = /^(.*?[ (@])((?:file:\/\/)?(?:\/|[A-Za-z]:\\).*):(\d+):(\d+)(\)?)$/s;
const NOT_THE_USERS = /(^|[ (@])node:(?!:)|[\\/]snan[\\/]dist[\\/]|[\\/]dist[\\/]esm[\\/](hosts|trace)[\\/]/;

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
  // The place of generated code takes in the brackets of its "eval at".
  const closing = known ? ")".repeat(head.split("(").length - 1) : tail;
  return `${head}${position.file}:${position.line}${closing}`;
}

function frames({ stack = "", place }: SiteRecord): string[] {
  const all = frameLines(stack);
  const shown = all.filter((frame) => frame && !NOT_THE_USERS.test(frame) && !isToolFile(frame));
  const isBirth = (frame: string, depth: number): boolean =>
    depth === 0 && !place.function && place.line !== null && frame === all[0];
  return shown.map((frame, depth) => placeFrame(frame.trim(), isBirth(frame, depth) ? place : undefined));
}

export interface NodePresentation extends Presentation {
  readonly nameInRepository: Namer;
}

/** GitHub wants paths from the top of the checkout, whichever folder a step runs in. */
function repositoryOf(folder: string): string {
  const top = process.env.GITHUB_WORKSPACE;
  return top && folder.startsWith(top + sep) ? top : folder;
}

export function nodePresentation(
  settings: Settings,
  baseline: readonly BaselineEntry[] = [],
): NodePresentation {
  const root = settings.root.endsWith(sep) ? settings.root : settings.root + sep;
  return {
    shorten: (text) =>
      root === sep ? text : text.replaceAll(pathToFileURL(root).href, "").replaceAll(root, ""),
    isOnDisk: existsSync,
    ...nodeAcceptance(settings, () => baseline),
    nameInRepository: relativeTo(repositoryOf(settings.baseline.root)),
    frames,
  };
}

export function nodeReport(records: readonly TraceRecord[], host: Presentation): string {
  return withoutCommands(formatReport(reportOf(records, host), paintForStream(process.stderr, process.env)));
}

/** Empty except under GitHub Actions, whose runner reads commands from stderr too. */
export function nodeAnnotations(records: readonly TraceRecord[], host: NodePresentation): string {
  const { GITHUB_ACTIONS = "" } = process.env;
  return ["", "false"].includes(GITHUB_ACTIONS)
    ? ""
    : annotationsOf(judge(records, host), host.nameInRepository);
}
