import fs from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import { intercept } from "../../trace/runtime/observers.js";
import { traceCompiledModules } from "../../trace/wasm/compilation.js";
import type { Settings } from "./settings.js";
import { loadSourceMap } from "./source-maps.js";
import { warn } from "./stderr.js";
import { createFilter } from "./transform.js";

const REMEMBERED_PATHS = 16;
const { readFileSync } = fs;

function hasBytes(path: string, bytes: Uint8Array): boolean {
  try {
    return fs.statSync(path).size === bytes.length && readFileSync(path).equals(bytes);
  } catch {
    return false;
  }
}

/** Traced code runs half again as fast with them, and V8 reads them unasked only from version 13.7. */
function enableBranchHints(): void {
  if (Number.parseInt(process.versions.v8, 10) < 14) setFlagsFromString("--experimental-wasm-branch-hinting");
}

/** The `WebAssembly` API sees only bytes. Noting which files were read gives a module its name and source map. */
export function hookWasm(settings: Settings): void {
  const paths: string[] = [];
  for (const [holder, name] of [
    [fs, "readFileSync"],
    [fs, "readFile"],
    [fs.promises, "readFile"],
  ] as const) {
    intercept(holder, name, (read, self, args) => {
      const [target] = args;
      const path =
        target instanceof URL && /^file:\/\/\/.*\.wasm$/.test(target.href) ? fileURLToPath(target) : target;
      if (
        typeof path === "string" &&
        path.endsWith(".wasm") &&
        paths.unshift(resolve(path)) > REMEMBERED_PATHS
      )
        paths.pop();
      return Reflect.apply(read, self, args);
    });
  }
  const fileOf = (bytes: Uint8Array): string | undefined => paths.find((path) => hasBytes(path, bytes));
  traceCompiledModules({
    isTraced: createFilter(settings),
    fileOf,
    loadSourceMap,
    warn,
    beforeCompiling: enableBranchHints,
  });
}
