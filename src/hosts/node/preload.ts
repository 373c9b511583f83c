import { fileURLToPath } from "node:url";

/**
 * Adds the tracer to Node's flags. `--import` makes Node run a CommonJS script inside a promise, which reorders its
 * first callbacks. Where the user has a loader, that is so already, and the tracer must come after it to see JavaScript.
 */
export function withPreload(flags: readonly string[]): string[] {
  const preload = new URL("register.js", import.meta.url);
  const hasLoader = /--(import|loader|experimental-loader)\b/.test(`${flags} ${process.env.NODE_OPTIONS}`);
  const canRequire = (process.features as { require_module?: boolean }).require_module;
  return canRequire && !hasLoader
    ? [...flags, "--require", fileURLToPath(preload)]
    : [...flags, "--import", preload.href];
}
