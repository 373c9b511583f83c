// Decides what to trace, and traces one file. On Node 20 this also runs in the module loader's thread.
import { statSync } from "node:fs";
import { relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type Picomatch from "picomatch";
import { mayHaveMarker } from "../../../operators/detect.js";
import { isSnanFile } from "../../../trace/model/owners.js";
import { noteUntraced } from "../../../trace/runtime/gaps.js";
import { settingsText } from "../../shared/manifests.js";
import { HOST_FOLDER } from "../common/folder.js";
import { requirePrivately } from "../common/private-require.js";
import { externalMapText } from "../common/source-maps.js";
import { isToolFile, withSlashes } from "../common/tools.js";
import type { Settings } from "../processes/settings.js";
import { type Cache, cacheKey, openCache } from "./cache.js";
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

/** Finds the glob that excludes a file. It may name a file or a folder, by its whole path or from the root. */
function createExcluder({ exclude, root }: Settings): (file: string) => string | undefined {
  const matchers = exclude.map((given) => {
    const name = withSlashes(given).replace(/\/$/, "");
    const glob = name.includes("/") ? name : `**/${name}`;
    const picomatch = requirePrivately<typeof Picomatch>("picomatch", import.meta.url);
    const matches = picomatch([glob, `${glob}/**`], { dot: true });
    // A path may have brackets, which a glob would read as a pattern.
    const path = `${withSlashes(resolve(root, given))}/`;
    return (file: string) => matches(file) || `${file}/`.startsWith(path);
  });
  return (file) =>
    exclude.find((_, i) => matchers[i](withSlashes(file)) || matchers[i](withSlashes(relative(root, file))));
}

/** `onExcluded` hears the glob by which the user left a file out. */
export function createFilter(
  settings: Settings,
  onExcluded?: (glob: string) => void,
): (file: string) => boolean {
  const excluder = createExcluder(settings);
  return (file) => {
    if (isSnanFile(file) || isToolFile(file)) return false;
    const glob = excluder(file);
    if (glob !== undefined) onExcluded?.(glob);
    return glob === undefined;
  };
}

export function noteExcluded(glob: string): void {
  noteUntraced(glob, "it was excluded");
}

let rewriter: typeof Rewriter | undefined;

export function loadRewriter(): typeof Rewriter {
  rewriter ??= requirePrivately<typeof Rewriter>("./loading/rewriter.cjs", HOST_FOLDER);
  return rewriter;
}

function rewrite(job: Rewriter.Job): Rewriter.Outcome {
  return loadRewriter().rewrite(job);
}

function stampOf(sources: readonly string[]): string {
  const stamps = sources.map((source) => {
    try {
      const { size, mtimeMs } = statSync(source);
      return `${size} ${mtimeMs}`;
    } catch {
      return "";
    }
  });
  return stamps.join();
}

type Facts = Omit<Rewriter.Outcome, "code"> & { readonly stamp: string };

function rewriteThrough(
  cache: Cache,
  job: Rewriter.Job,
  setting: string,
): Omit<Rewriter.Outcome, "code"> & { code?: string | Buffer } {
  const { code, file, isTraced, isScript, types } = job;
  // UTF-8 cannot hold a lone surrogate, which a string given to `node:vm` may have.
  if (!(code as string & { isWellFormed(): boolean }).isWellFormed()) return rewrite(job);
  const options = `${isTraced} ${isScript} ${job.isAltered} ${job.hasStaleMap} ${types && types + process.version}`;
  const key = cacheKey(
    file,
    options,
    setting && setting + job.isEsm,
    code,
    externalMapText(code, file) ?? "",
  );
  const entry = cache.read<Facts>(key);
  if (entry && entry.facts.stamp === stampOf(entry.facts.sources))
    return { ...entry.facts, code: entry.body.length > 0 ? entry.body : undefined };
  const outcome = rewrite(job);
  const { hasMarker, isMapped, reason, sources } = outcome;
  // A failure may be this run's alone, as when the stack was nearly full.
  if (!reason || outcome.code)
    cache.write(
      key,
      { hasMarker, isMapped, reason, sources, stamp: stampOf(sources) },
      Buffer.from(outcome.code ?? ""),
    );
  return outcome;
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
    const job = { code, file, isAltered, hasStaleMap, isTraced, isScript: format === "script", isEsm, types };
    const isWorthKeeping = HAS_PATH.test(file) || code.length >= MIN_CACHED_SCRIPT;
    isBusy = true;
    try {
      const outcome = cache && isWorthKeeping ? rewriteThrough(cache, job, setting) : rewrite(job);
      if (outcome.reason && isTraced) noteUntraced(file, outcome.reason);
      noteText(file, provenance, outcome.isMapped === true);
      if (outcome.hasMarker) onMarker();
      return outcome.code ?? code;
    } finally {
      isBusy = false;
    }
  };
}
