// Traces the WebAssembly modules that a Node program compiles.

import fs from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { asPath } from "../../../rewrite/file-names.js";
import { noteUntraced } from "../../../trace/runtime/gaps.js";
import { observe } from "../../../trace/runtime/intercept.js";
import { debugFiles } from "../../../trace/wasm/debug-info/sections.js";
import type { Store, StoredSites } from "../../../trace/wasm/rewrite/stored.js";
import { traceCompiledModules } from "../../../trace/wasm/runtime/compilation.js";
import { type Cache, cacheKey, openCache } from "../../shared/cache.js";
import { createFilter } from "../../shared/file-filter.js";
import { requirePrivately } from "../../shared/private-require.js";
import { loadSourceMap } from "../../shared/source-maps.js";
import type { Settings } from "../processes/settings.js";
import { thread } from "./realms.js";
import { noteExcluded } from "./transform.js";
import { rememberWasmPath, wasmFileOf } from "./wasm-paths.js";

/** Traced code runs half again as fast with them, and V8 reads them unasked only from version 13.7. */
function enableBranchHints(): void {
  if (Number.parseInt(process.versions.v8, 10) >= 14) return;
  const v8 = requirePrivately<typeof import("node:v8")>("node:v8", import.meta.url);
  v8.setFlagsFromString("--experimental-wasm-branch-hinting");
}

/** The reference could name a pipe or a device, which would block. */
function readDebugFile(reference: string, file: string): Uint8Array | undefined {
  try {
    const path = fileURLToPath(new URL(reference, pathToFileURL(file)));
    return fs.statSync(path).isFile() ? fs.readFileSync(path) : undefined;
  } catch {
    return undefined;
  }
}

function storeIn(cache: Cache): Store {
  return (original, rewrite) => {
    const key = cacheKey("wasm", original);
    const entry = cache.read<StoredSites>(key);
    if (entry) return { sites: entry.facts, bytes: new Uint8Array(entry.body) };
    const stored = rewrite();
    cache.write(key, stored.sites, stored.bytes);
    return stored;
  };
}

function noteRead(_self: unknown, [target]: unknown[]): void {
  const path = target instanceof URL ? asPath(target.href) : target;
  if (typeof path === "string" && path.endsWith(".wasm")) rememberWasmPath(resolve(path));
}

export function hookWasm(settings: Settings): void {
  observe(fs, ["readFileSync", "readFile"], noteRead);
  observe(fs.promises, ["readFile"], noteRead);
  debugFiles.read = readDebugFile;
  const cache = settings.cache ? openCache(settings.root) : undefined;
  thread.traceWasmApi = traceCompiledModules({
    isTraced: createFilter(settings, noteExcluded),
    fileOf: wasmFileOf,
    loadSourceMap,
    noteUntraced,
    store: cache && storeIn(cache),
    beforeCompiling: enableBranchHints,
  });
}
