// Keeps the modules that were rewritten for a page on disk, so that a restart need not parse them again.
import { encodedMap } from "@jridgewell/trace-mapping";
import type { Module } from "../../rewrite/locator.js";
import { type Cache, cacheKey } from "../node/loading/cache.js";
import { type Rewritten, rewriteModule } from "../rewrite-module.js";
import { settingsText } from "../shared/manifests.js";

export interface PageModule extends Module {
  /** The input map as the bundler has it, which is far cheaper than decoding it. */
  rawInputMap?(): object;
}

type Result = Omit<Rewritten, "compiled">;

interface Facts extends Pick<Result, "reason" | "warning"> {
  /** What the rewriter asked about other files, with the answers. An entry holds while they are the same. */
  readonly read: [file: string, digest: string][];
  readonly traced: [file: string, isTraced: boolean][];
}

const digestOf = (text: string | undefined): string => (text === undefined ? "" : cacheKey(text));

function inputMapText(module: PageModule): string {
  if (module.rawInputMap) return JSON.stringify(module.rawInputMap());
  const map = module.inputMap();
  return map ? JSON.stringify([encodedMap(map), map.resolvedSources]) : "";
}

function rewriteAndStore(module: Module, cache: Cache, key: string): Result {
  const read = new Map<string, string>();
  const traced = new Map<string, boolean>();
  const { readSource, tracesSource } = module;
  const watched: Module = {
    ...module,
    readSource(file) {
      const text = readSource?.(file);
      read.set(file, digestOf(text));
      return text;
    },
    tracesSource: tracesSource && ((file) => traced.set(file, tracesSource(file)).get(file) === true),
  };
  const result = rewriteModule(watched, true);
  const { code, reason, warning } = result;
  const facts: Facts = { reason, warning, read: [...read], traced: [...traced] };
  // A failure may be this run's alone, as when the stack was nearly full.
  if (!warning) cache.write(key, facts, Buffer.from(code));
  return result;
}

function stillHolds({ read, traced }: Facts, module: Module): boolean {
  return (
    read.every(([file, digest]) => digestOf(module.readSource?.(file)) === digest) &&
    traced.every(([file, isTraced]) => module.tracesSource?.(file) === isTraced)
  );
}

/** Compiles and traces a module. Its map is made, or read, only when it is asked for. */
export function traceThrough(cache: Cache | undefined, module: PageModule): Result {
  const { file, isMinified, isScript, isEsm, tracesSource } = module;
  // UTF-8 cannot hold a lone surrogate.
  const isStorable = (module.code as string & { isWellFormed(): boolean }).isWellFormed();
  if (!cache || !isStorable) return rewriteModule(module, true);
  const options = [isMinified, isScript, isEsm, tracesSource].map(Boolean).join();
  const key = cacheKey("page", file, options, settingsText(file), module.code, inputMapText(module));
  const entry = cache.read<Facts>(key);
  const stored = entry && stillHolds(entry.facts, module) && { ...entry.facts, code: entry.body.toString() };
  const fresh = stored ? undefined : rewriteAndStore(module, cache, key);
  const { code, reason, warning } = stored || (fresh as Result);
  return {
    code,
    reason,
    warning,
    get map(): string | undefined {
      if (code === module.code) return undefined;
      const mapKey = cacheKey("map", key, code);
      const kept = cache.read(mapKey)?.body.toString();
      if (kept) return kept;
      const { map } = fresh ?? rewriteModule(module, true);
      if (map) cache.write(mapKey, null, Buffer.from(map));
      return map;
    },
  };
}
