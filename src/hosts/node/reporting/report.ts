// The report as Node shows it: with code frames, and with stacks in the user's own sources.

import { realpathSync } from "node:fs";
import { foldersInRepository } from "../processes/settings.js";
import "../../shared/folder.js";
import { existsSync } from "node:fs";
import { sep } from "node:path";
import { pathToFileURL } from "node:url";
import { originalPosition } from "../../../rewrite/source-map.js";
import { paintForStream } from "../../../terminal/text.js";
import type { Frame } from "../../../trace/model/frames.js";
import { frameAt, isNodes, parseStack, spotOfFrame } from "../../../trace/model/frames.js";
import { isSnanFile, isUsersFile } from "../../../trace/model/owners.js";
import type { SiteRecord, TraceRecord } from "../../../trace/model/records.js";
import { annotationsOf, withoutCommands } from "../../../trace/report/annotations.js";
import { type Presentation, reportOf } from "../../../trace/report/model.js";
import { formatReport } from "../../../trace/report/terminal.js";
import type { BaselineEntry, Namer } from "../../../trace/verdicts/baseline.js";
import { judge } from "../../../trace/verdicts/judge.js";
import { mapOfFile } from "../../shared/source-maps.js";
import { isToolFile } from "../../shared/tools.js";
import type { Settings } from "../processes/settings.js";
import { nodeAcceptance } from "./acceptance.js";
import { relativeTo } from "./baseline-file.js";

// Columns are left out, since the top frame's is that of the whole expression's end.
function placeFrame(frame: Frame): Frame {
  const spot = spotOfFrame(frame);
  const map = spot && mapOfFile(spot.file);
  if (!spot) return frame;
  const mapped = map && originalPosition(map, Number(spot.line), Number(spot.column));
  // A package's map may name its sources in a way that would pass for the user's.
  const isDisguised = mapped && isUsersFile(mapped.file) && !isUsersFile(spot.file);
  return frameAt(frame.name, { ...((isDisguised ? undefined : mapped) ?? spot), column: null });
}

function frames({ stack, place }: SiteRecord): Frame[] {
  return parseStack(stack).flatMap((frame, depth) => {
    const { file = frame.text } = frame;
    if (isNodes(frame) || isSnanFile(file) || isToolFile(file)) return [];
    const isBirth =
      depth === 0 && !place.function && place.line !== null && (frame.line !== null || frame.isGenerated);
    return isBirth ? frameAt(frame.name, { ...place, column: null }) : placeFrame(frame);
  });
}

export interface NodePresentation extends Presentation {
  readonly nameInRepository: Namer;
}

/** GitHub wants paths from the top of the checkout, whichever folder a step runs in. */
function repositoryOf(folder: string): string {
  const top = process.env.GITHUB_WORKSPACE;
  return top && existsSync(top) ? realpathSync(top) : top || (foldersInRepository(folder).at(-1) as string);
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
    nameInRepository: relativeTo(repositoryOf(settings.root)),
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
    : annotationsOf(judge(records, host), host, host.nameInRepository);
}
