// All that needs the parser. The build bundles it as rewriter.cjs, which is loaded at the first miss of the cache.
import * as nodeModule from "node:module";
import { pathToFileURL } from "node:url";
import { composeMaps, inlineMapComment } from "../../../rewrite/compose.js";
import type { Module } from "../../../rewrite/locator.js";
import { rewriteModule } from "../../shared/rewrite-module.js";
import { moduleOnDisk } from "../../shared/source-maps.js";
import type { Standing } from "../../shared/standing.js";
import { layoutComment } from "../unseen/edited-text.js";
import type { Provenance } from "./provenance.js";

export { traceModule } from "../../../trace/js/trace-source.js";

export interface Job
  extends Omit<Provenance, "text">,
    Pick<Module, "readSource" | "tracesSource" | "isWatched" | "hasNoMap"> {
  readonly code: string;
  readonly file: string;
  readonly isTraced: boolean;
  readonly isScript: boolean;
  readonly isEsm?: boolean;
  /** What Node would do with this file's types, if it is TypeScript. */
  readonly types: "strip" | "transform" | undefined;
}

export interface Outcome {
  /** JavaScript, or `undefined` where the file is to run as it is. */
  readonly code: string | undefined;
  readonly hasMarker: boolean;
  /** For altered code: whether a map leads back from it. */
  readonly isMapped?: boolean;
  readonly standing?: Standing;
  /** Why it was left untraced. */
  readonly reason?: string;
}

const { stripTypeScriptTypes } = nodeModule as {
  stripTypeScriptTypes?: (code: string, options?: object) => string;
};

/** Stripping keeps positions, and transforming adds a map. What Node cannot read is left for it to report. */
function withoutTypes({ code, file, types: mode }: Job): string | undefined {
  // Node warns that the function is experimental, which an untraced run would not print.
  const { emitWarning } = process;
  process.emitWarning = (): void => undefined;
  try {
    const options = { mode, sourceMap: true, sourceUrl: pathToFileURL(file).href };
    return stripTypeScriptTypes?.(code, mode === "transform" ? options : undefined);
  } catch {
    return undefined;
  } finally {
    process.emitWarning = emitWarning;
  }
}

export function rewrite(job: Job): Outcome {
  const javaScript = job.types ? withoutTypes(job) : job.code;
  if (javaScript === undefined)
    return { code: undefined, hasMarker: false, reason: "its types could not be removed" };
  const module = {
    ...moduleOnDisk(javaScript, job.file),
    isScript: job.isScript,
    isEsm: job.isEsm,
    isWatched: job.isWatched,
    hasNoMap: job.hasNoMap,
    readSource: job.readSource,
    tracesSource: job.tracesSource,
  };
  if (job.hasStaleMap) module.inputMap = () => undefined;
  const { code, compiled, reason, standing } = rewriteModule(module, job.isTraced);
  // Tracing needs no map: it keeps lines, and its columns are moved back in each stack. Where a tool reads the code as
  // it runs, and goes by the map that it knows, the same is done for the markers.
  const layout = job.isWatched ? compiled?.layout?.() : undefined;
  const map = layout
    ? layoutComment(javaScript, layout)
    : compiled && inlineMapComment(composeMaps(compiled.map, module.inputMap()));
  return {
    code: code === javaScript ? undefined : code + (map ?? ""),
    hasMarker: Boolean(compiled),
    isMapped: job.isAltered && module.inputMap() !== undefined,
    standing,
    reason,
  };
}
