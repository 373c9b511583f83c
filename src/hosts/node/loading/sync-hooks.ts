// Rewrites modules as they load, on a Node that has `module.registerHooks`.
import Module from "node:module";
import { observe, observeResult } from "../../../trace/runtime/intercept.js";
import { isLoadingPrivately } from "../../shared/private-require.js";
import { rememberRewritten } from "../unseen/rewritten-texts.js";
import { forCommonJsLoader, hasFaultyHooks, loadImported } from "./faulty-hooks.js";
import { AS_COMMONJS, fileOf, isUnknownExtension, type Loaded, transformLoaded } from "./load-result.js";
import type { Loader } from "./loader.js";
import { watchSources } from "./unhooked.js";
import { rememberWasmPath } from "./wasm-paths.js";

interface Context {
  readonly parentURL?: string;
  readonly format?: string | null;
  /** Absent for `require`. */
  readonly importAttributes?: { readonly type?: string };
}

type Hook<Result> = (
  target: string,
  context: Context,
  next: (target: string, context: Context) => Result,
) => Result;

export type RegisterHooks = (hooks: {
  resolve: Hook<{ url: string }>;
  load: Hook<Loaded & { shouldBeReloadedByCJSLoader?: boolean }>;
}) => { deregister(): void };

const BUILT_IN = { format: "builtin", source: "", shortCircuit: true };

export function hookSynchronously(loader: Loader, registerHooks: RegisterHooks): void {
  let hasAsyncHooks = /--(experimental-)?loader\b/.test(`${process.execArgv} ${process.env.NODE_OPTIONS}`);
  let hasBypassedCompile = false;
  let entry: string | undefined;
  const isFaulty = hasFaultyHooks(process.versions.node);

  /**
   * CommonJS is best left to `_compile`: Node then lexes the original for its exports, and `require.extensions`
   * sees the original too. But Node compiles some imported CommonJS by other means, and all that it then requires.
   */
  function reachesCompile(loaded: Loaded & { shouldBeReloadedByCJSLoader?: boolean }): boolean {
    if (!loaded.source || loaded.format === "commonjs-sync") return true;
    if (Number.parseInt(process.versions.node, 10) >= 26) return !hasAsyncHooks;
    if (!hasBypassedCompile && !loaded.shouldBeReloadedByCJSLoader) {
      hasBypassedCompile = true;
      watchSources(loader, ["commonjs"]);
    }
    return !hasBypassedCompile;
  }

  function loadForImport(url: string, { format }: Context, load: () => Loaded): Loaded {
    try {
      return isFaulty && url.startsWith("file:") ? loadImported(url, format, load) : load();
    } catch (error) {
      if (url !== entry || !isUnknownExtension(error)) throw error;
      return isFaulty ? forCommonJsLoader(url) : AS_COMMONJS;
    }
  }

  const hooks: Parameters<RegisterHooks>[0] = {
    resolve(specifier, context, nextResolve) {
      const importer = context.parentURL;
      const resolved = nextResolve(specifier, context);
      if (importer === undefined) entry = resolved.url;
      if (importer && !isLoadingPrivately())
        loader.dependencies.resolved(specifier, fileOf(importer), fileOf(resolved.url));
      return resolved;
    },
    load(url, context, nextLoad) {
      // Early releases lose the prefix of `node:test` and its like, and then ask for their source.
      if (isFaulty && context.format === "builtin" && !URL.canParse(url)) return BUILT_IN;
      if (context.importAttributes === undefined) return nextLoad(url, context);
      const loaded = loadForImport(url, context, () => nextLoad(url, context));
      if (loaded.format === "wasm") rememberWasmPath(fileOf(url));
      if (loaded.format?.startsWith("commonjs") && reachesCompile(loaded)) return loaded;
      const rewritten = transformLoaded(loader.transformModule, url, loaded);
      if (!rewritten) return loaded;
      rememberRewritten(fileOf(url), { code: rewritten.source });
      return { ...loaded, ...rewritten };
    },
  };

  let registered = registerHooks(hooks);
  loader.moveOutermost = () => {
    registered.deregister();
    registered = registerHooks(hooks);
  };
  observeResult(Module, "registerHooks", () => loader.moveOutermost());
  // These run inside the synchronous hooks, whichever came first.
  observe(Module, ["register"], () => {
    hasAsyncHooks = true;
  });
}
