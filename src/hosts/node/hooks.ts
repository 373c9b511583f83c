import Module from "node:module";
import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";
import { hookThread } from "./in-thread.js";
import type { Settings } from "./settings.js";
import { warn } from "./stderr.js";
import { createFilter, createTransform, type Loaded, transformLoaded } from "./transform.js";

type NextLoad = (url: string, context: unknown) => Loaded;

/** The parts of `Module` that Node 20's types lack. */
interface Internals {
  registerHooks?(hooks: { load(url: string, context: unknown, nextLoad: NextLoad): Loaded }): void;
  prototype: { _compile(code: string, file: string, format?: string): unknown };
}

const LOADER_MARK = "snan:loader-thread";

/** `--require` runs in the thread that `Module.register` starts too, where there is nothing to trace. */
export function isLoaderThread(): boolean {
  return getEnvironmentData(LOADER_MARK) === true;
}

export function hookModules(settings: Settings | undefined): void {
  const internals = Module as unknown as Internals;
  const mapsStacks = (): boolean => process.sourceMapsEnabled;
  const transform = createTransform(settings, mapsStacks);

  hookThread(() => transform, settings !== undefined);

  const isTraced = settings ? createFilter(settings) : (): boolean => false;
  const compile = internals.prototype._compile;
  internals.prototype._compile = function _compile(code, file, format) {
    if (
      format === "module" &&
      !internals.registerHooks &&
      /\bfrom\s*["'](?!node:)/.test(code) &&
      isTraced(file)
    ) {
      warn(
        `what ${file} imports runs untraced: this Node cannot hook require() of an ES module; use import, or Node 22.15`,
      );
    }
    return compile.call(this, transform(code, file, format), file, format);
  };

  if (internals.registerHooks) {
    internals.registerHooks({
      load: (url, context, nextLoad) => transformLoaded(transform, url, nextLoad(url, context)),
    });
  } else {
    setEnvironmentData(LOADER_MARK, true);
    Module.register("./loader-thread.js", import.meta.url, { data: { settings, mapsStacks: mapsStacks() } });
    setEnvironmentData(LOADER_MARK, false);
  }
}
