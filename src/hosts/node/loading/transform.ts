import { mayHaveMarker } from "../../../markers/detect.js";
import { isSnanFile } from "../../../trace/model/owners.js";
import { noteUntraced } from "../../../trace/runtime/gaps.js";
import { openCache } from "../../shared/cache.js";
import { throughCache } from "../../shared/cached-rewrite.js";
import { createFilter, EXCLUDED } from "../../shared/file-filter.js";
import { HOST_FOLDER } from "../../shared/folder.js";
import { settingsText } from "../../shared/manifests.js";
import { requirePrivately } from "../../shared/private-require.js";
import { externalMapText, readTextFile } from "../../shared/source-maps.js";
import { withSlashes } from "../../shared/tools.js";
import type { Settings } from "../processes/settings.js";
import { noteText, provenanceOf } from "./provenance.js";
import type * as Rewriter from "./rewriter.js";

/** A nameless script shorter than this is likely made afresh in each run. */
const MIN_CACHED_SCRIPT = 16 * 1024;
const HAS_PATH = /^(?:file:|\/|\\\\|[A-Za-z]:[\\/])/;

export function noteExcluded(glob: string): void {
  noteUntraced(glob, EXCLUDED);
}

let rewriter: typeof Rewriter | undefined;

export function loadRewriter(): typeof Rewriter {
  rewriter ??= requirePrivately<typeof Rewriter>("./loading/rewriter.cjs", HOST_FOLDER);
  return rewriter;
}

function typesOf(format: string | undefined): Rewriter.Job["types"] {
  if (!format?.endsWith("typescript")) return undefined;
  return (process.features as { typescript?: unknown }).typescript === "transform" ? "transform" : "strip";
}

/**
 * `format` is Node's, or "script". `isEvaluated` says that the code goes through `node:vm`, as a test runner's does.
 * Code that comes back changed is JavaScript, whatever went in.
 */
export type Transform = (
  code: string,
  file: string,
  format: string | undefined,
  isEvaluated?: boolean,
) => string;

/** What the thread that runs a file must hear of it. */
export interface News extends Pick<Rewriter.Outcome, "hasMarker" | "standing"> {
  readonly file: string;
  /** Its columns are to be moved back in each stack, since it has no map of ours. */
  readonly isWatched: boolean;
}

/** Without settings, it only compiles the markers. */
export function createTransform(settings: Settings | undefined, tell: (news: News) => void): Transform {
  const transform = createRawTransform(settings, tell);
  return (...args) => transform(...args).toString();
}

/** The same, but what the cache held comes back as the bytes that were read. */
export type RawTransform = (...args: Parameters<Transform>) => string | Buffer;

function isCovered(): boolean {
  return Boolean(process.env.NODE_V8_COVERAGE) || process.execArgv.includes("--experimental-test-coverage");
}

export function createRawTransform(settings: Settings | undefined, tell: (news: News) => void): RawTransform {
  const filter = settings && createFilter(settings, noteExcluded);
  const cache = settings?.cache ? openCache(settings.root) : undefined;
  let isBusy = false;
  return (code, file, format, isEvaluated) => {
    // The rewriter loads a parser for TypeScript and JSX through `require`.
    if (isBusy || isSnanFile(file)) return code;
    const isTraced = filter?.(file) ?? false;
    const setting = settingsText(file);
    if (!isTraced && !setting && !mayHaveMarker(code)) return code;
    const types = typesOf(format);
    // Node refuses these, and must go on refusing them.
    if (types && withSlashes(file).includes("/node_modules/")) return code;
    const provenance = isTraced ? provenanceOf(code, file) : {};
    const { isAltered, hasStaleMap } = provenance;
    const isEsm = format?.startsWith("module") ?? false;
    const isWatched = isEvaluated || isCovered();
    const job = {
      code,
      file,
      isAltered,
      hasStaleMap,
      isTraced,
      isScript: format === "script",
      isEsm,
      isWatched,
      types,
      readSource: readTextFile,
    };
    const isWorthKeeping = HAS_PATH.test(file) || code.length >= MIN_CACHED_SCRIPT;
    isBusy = true;
    try {
      const options = [
        isTraced,
        isWatched,
        job.isScript,
        isAltered,
        hasStaleMap,
        types && types + process.version,
      ];
      const key = [`${options}`, setting && setting + isEsm, externalMapText(code, file) ?? ""];
      const outcome = throughCache(isWorthKeeping ? cache : undefined, job, key, (watched) =>
        loadRewriter().rewrite(watched),
      );
      if (outcome.reason && isTraced) noteUntraced(file, outcome.reason);
      noteText(file, provenance, outcome.isMapped === true);
      const { hasMarker, standing } = outcome;
      if (hasMarker || standing) tell({ file, hasMarker, standing, isWatched });
      return outcome.code ?? code;
    } finally {
      isBusy = false;
    }
  };
}
