import { fileURLToPath } from "node:url";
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

function pathOf(file: string): string {
  try {
    return file.startsWith("file:") ? fileURLToPath(file) : file;
  } catch {
    return file;
  }
}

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

/** `format` is Node's, or "script". Code that comes back changed is JavaScript, whatever went in. */
export type Transform = (code: string, file: string, format: string | undefined) => string;

/** Without settings, it only compiles the markers. `onMarker` hears of each file that has one. */
export function createTransform(settings: Settings | undefined, onMarker: () => void): Transform {
  const transform = createRawTransform(settings, onMarker);
  return (code, file, format) => transform(code, file, format).toString();
}

/** The same, but what the cache held comes back as the bytes that were read. */
export type RawTransform = (...args: Parameters<Transform>) => string | Buffer;

export function createRawTransform(settings: Settings | undefined, onMarker: () => void): RawTransform {
  const filter = settings && createFilter(settings, noteExcluded);
  const cache = settings?.cache ? openCache(settings.root) : undefined;
  let isBusy = false;
  return (code, name, format) => {
    const file = pathOf(name);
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
    const job = {
      code,
      file,
      isAltered,
      hasStaleMap,
      isTraced,
      isScript: format === "script",
      isEsm,
      types,
      readSource: readTextFile,
    };
    const isWorthKeeping = HAS_PATH.test(file) || code.length >= MIN_CACHED_SCRIPT;
    isBusy = true;
    try {
      const options = [isTraced, job.isScript, isAltered, hasStaleMap, types && types + process.version];
      const key = [`${options}`, setting && setting + isEsm, externalMapText(code, file) ?? ""];
      const outcome = throughCache(isWorthKeeping ? cache : undefined, job, key, (watched) =>
        loadRewriter().rewrite(watched),
      );
      if (outcome.reason && isTraced) noteUntraced(file, outcome.reason);
      noteText(file, provenance, outcome.isMapped === true);
      if (outcome.hasMarker) onMarker();
      return outcome.code ?? code;
    } finally {
      isBusy = false;
    }
  };
}
