// Wraps the ways to instantiate a module. A program keeps a `Module` with the imports and exports that it
// compiled, so reflection and errors are as before; its traced twin is used only to make instances.

import { isObject } from "../../../core/engine/values.js";
import { threadWide } from "../../../core/thread-wide.js";
import { intercept, interceptNew } from "../../runtime/intercept.js";
import { NAMESPACE } from "../binary/module.js";
import { offsetFinders } from "../debug-info/instance-offsets.js";
import { offsetFinder } from "../debug-info/traps.js";
import { adaptImports, watchExports } from "./boundary.js";
import type { Api } from "./host.js";
import { keepIdentities } from "./identity.js";
import { interfaces } from "./prepare.js";

export interface Twin {
  readonly module: WebAssembly.Module;
  readonly imports: WebAssembly.Imports;
}

export interface Twins {
  now(module: WebAssembly.Module): Twin | undefined;
  /** Compiles it in the background, where a browser sets no limit on size. */
  soon(module: WebAssembly.Module): Promise<unknown>;
}

/** The preload and `snan/trace` each have a copy of this module, and only one may wrap an API. */
const watcher = threadWide<{ watched: WeakSet<Api>; twins?: Twins }>("wasm watcher", () => ({
  watched: new WeakSet(),
}));

interface Plan {
  readonly module: WebAssembly.Module;
  readonly imports: unknown;
  finish(instance: WebAssembly.Instance): WebAssembly.Instance;
}

/** `instanceof` would miss one from another realm. */
function isModule(value: unknown): value is WebAssembly.Module {
  if (value instanceof WebAssembly.Module) return true;
  try {
    return !ArrayBuffer.isView(value) && Boolean(WebAssembly.Module.exports(value as WebAssembly.Module));
  } catch {
    return false;
  }
}

/** Asked of own properties only: an import object may be a proxy that answers any name. */
function tracerIn(imports: unknown): object | undefined {
  return isObject(imports) ? Object.getOwnPropertyDescriptor(imports, NAMESPACE)?.value : undefined;
}

function plan(given: WebAssembly.Module, userImports: unknown): Plan {
  // Missing imports are the engine's to report, so a twin's must not stand in for them.
  const areImportsSound =
    isObject(userImports) || (userImports === undefined && WebAssembly.Module.imports(given).length === 0);
  const byHand = tracerIn(userImports);
  const twin = areImportsSound && !byHand ? watcher.twins?.now(given) : undefined;
  const tracer = byHand ?? tracerIn(twin?.imports);
  const traced = tracer && interfaces.get(tracer);
  const imports = adaptImports(given, twin ? (userImports ?? {}) : userImports, traced);
  if (twin) Object.defineProperty(imports, NAMESPACE, { value: tracer });
  return {
    module: twin?.module ?? given,
    imports,
    finish(instance) {
      watchExports(instance, traced);
      if (traced) offsetFinders.set(instance, offsetFinder(traced.info));
      return instance;
    },
  };
}

/** Each promise comes from one of the realm's own, so that it is of that realm too. */
function watchAsynchronous(api: Api): void {
  const engineInstantiate = api.instantiate;
  const instantiate = (given: WebAssembly.Module, userImports: unknown): Promise<WebAssembly.Instance> => {
    const { module, imports, finish } = plan(given, userImports);
    return engineInstantiate(module, imports as WebAssembly.Imports).then(finish);
  };
  const instantiateSource = (
    compile: Api["compile"],
    [source, imports, ...options]: unknown[],
  ): Promise<unknown> =>
    (Reflect.apply(compile, api, [source, ...options]) as Promise<WebAssembly.Module>).then(
      async (module) => {
        if (!tracerIn(imports)) await watcher.twins?.soon(module);
        return { module, instance: await instantiate(module, imports) };
      },
    );
  intercept(api, "instantiate", (_method, _self, args) => {
    if (!isModule(args[0])) return instantiateSource(api.compile, args);
    try {
      return instantiate(args[0], args[1]);
    } catch (error) {
      return Promise.reject(error);
    }
  });
  intercept(api, "instantiateStreaming", (_method, _self, args) =>
    instantiateSource(api.compileStreaming as never, args),
  );
}

/** Without `twins`, only modules that were rewritten by hand are traced. */
export function watchInstances(api: Api = WebAssembly, twins?: Twins): void {
  watcher.twins ??= twins;
  if (watcher.watched.has(api)) return;
  watcher.watched.add(api);
  interceptNew(api, "Instance", (construct, [given, userImports]) => {
    if (!isModule(given)) return construct(given, userImports);
    const { module, imports, finish } = plan(given, userImports);
    return finish(construct(module, imports) as WebAssembly.Instance);
  });
  watchAsynchronous(api);
  keepIdentities(api);
}
