// Until 22.22.3, 24.11.1 and 25.1.0, the mere presence of a synchronous load hook breaks imported CommonJS. It gets
// a makeshift `require`, and where there are asynchronous hooks too, Node throws. This undoes both.
import fs from "node:fs";
import { fileOf, type Loaded } from "./load-result.js";
import { hasBytes } from "./wasm-paths.js";

// Taken now, since a test may mock `node:fs`.
const { readFileSync } = fs;

/** The first sound release of each line that has a faulty one. Node 23 never had one. */
const MENDED: Record<string, [minor: number, patch: number] | undefined> = {
  22: [22, 3],
  23: [Infinity, 0],
  24: [11, 1],
  25: [1, 0],
};

export function hasFaultyHooks(version: string): boolean {
  const [major, minor, patch] = version.split(".").map((part) => Number.parseInt(part, 10));
  const mended = MENDED[major];
  return mended !== undefined && (minor - mended[0] || patch - mended[1]) < 0;
}

/** In this format, Node leaves the file to its ordinary CommonJS loader, and reads `source` only for its exports. */
export function forCommonJsLoader(url: string): Loaded & { shortCircuit: true } {
  return { format: "commonjs-sync", source: readFileSync(fileOf(url)), shortCircuit: true };
}

/** Loads an imported file as Node would without synchronous hooks. `format` is what resolving it gave. */
export function loadImported(url: string, format: string | null | undefined, load: () => Loaded): Loaded {
  let loaded: Loaded;
  try {
    loaded = load();
  } catch (error) {
    // Asynchronous hooks give CommonJS no source, which the synchronous ones refuse.
    const isRefused =
      (error as NodeJS.ErrnoException | undefined)?.code === "ERR_INVALID_RETURN_PROPERTY_VALUE";
    if (isRefused && (format ?? "commonjs") === "commonjs") return forCommonJsLoader(url);
    throw error;
  }
  // What an asynchronous hook supplies is never a Buffer, and gets the makeshift `require` untraced too.
  const isNodesOwn =
    Buffer.isBuffer(loaded.source) && loaded.format === "commonjs" && hasBytes(fileOf(url), loaded.source);
  return isNodesOwn ? { ...loaded, format: "commonjs-sync" } : loaded;
}
