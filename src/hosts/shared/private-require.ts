// Loads the tracer's CommonJS on demand, out of sight of the program's loaders and of `require.cache`.
import { readFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import { pathToFileURL } from "node:url";
import vm from "node:vm";

// Taken now, before they are wrapped or mocked.
const { compileFunction } = vm;
const read = readFileSync;

const modules = new Map<string, { exports: unknown }>();
let depth = 0;

/** While this holds, what Node resolves is not the program's doing. */
export function isLoadingPrivately(): boolean {
  return depth > 0;
}

export function requirePrivately<Exports>(specifier: string, parent: string): Exports {
  const nodeRequire = createRequire(parent);
  if (isBuiltin(specifier)) return nodeRequire(specifier);
  depth++;
  try {
    const filename = nodeRequire.resolve(specifier);
    const known = modules.get(filename);
    if (known) return known.exports as Exports;
    const module = { exports: {} };
    const parameters = ["exports", "require", "module", "importMetaUrl"];
    const run = compileFunction(read(filename, "utf8"), parameters, { filename });
    const require = (name: string): unknown => requirePrivately(name, filename);
    modules.set(filename, module);
    try {
      run.call(module.exports, module.exports, require, module, pathToFileURL(filename).href);
    } catch (error) {
      modules.delete(filename);
      throw error;
    }
    return module.exports as Exports;
  } finally {
    depth--;
  }
}
