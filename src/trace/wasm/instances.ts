// Wraps the ways to instantiate a module. A program keeps the `Module` that it compiled, so reflection,
// errors and `postMessage` are as before; its traced twin is used only to make instances.
import { threadWide } from "../../core/thread-wide.js";
import { isObject } from "../../engine/values.js";
import { intercept } from "../runtime/intercept.js";
import { adaptImports, unwrapped, watchExports } from "./boundary.js";
import { NAMESPACE } from "./module.js";
import { interfaces } from "./prepare.js";

export interface Twin {
  readonly module: WebAssembly.Module;
  readonly imports: WebAssembly.Imports;
}

/** Each makes its twin on first call. */
export const twins: WeakMap<WebAssembly.Module, () => Twin | undefined> = threadWide(
  "wasm twins",
  () => new WeakMap(),
);
/** The preload and `snan/trace` each have a copy of this module, and only one may wrap the API. */
const watcher = threadWide<{ isWatching?: boolean; onStranger?: () => void }>("wasm watcher", () => ({}));

type Compile = (source: unknown, ...options: unknown[]) => Promise<WebAssembly.Module>;

const engineInstantiate = globalThis.WebAssembly?.instantiate as (
  module: unknown,
  imports: unknown,
) => Promise<WebAssembly.Instance>;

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

function plan(given: WebAssembly.Module, userImports: unknown): Plan {
  // Missing imports are the engine's to report, so a twin's must not stand in for them.
  const areImportsSound =
    isObject(userImports) || (userImports === undefined && WebAssembly.Module.imports(given).length === 0);
  const twin = areImportsSound ? twins.get(given)?.() : undefined;
  const own = (twin?.imports ?? (userImports as WebAssembly.Imports | undefined)) as
    | WebAssembly.Imports
    | undefined;
  // Asked of own properties only: an import object may be a proxy that answers any name.
  const tracer = own && Object.getOwnPropertyDescriptor(own, NAMESPACE)?.value;
  const traced = interfaces.get(tracer);
  if (!traced && !twins.has(given)) watcher.onStranger?.();
  const imports = adaptImports(given, twin ? (userImports ?? {}) : userImports, traced);
  if (twin) Object.defineProperty(imports, NAMESPACE, { value: tracer });
  return {
    module: twin?.module ?? given,
    imports,
    finish(instance) {
      if (traced) watchExports(instance, traced);
      return instance;
    },
  };
}

async function instantiateModule(
  given: WebAssembly.Module,
  userImports: unknown,
): Promise<WebAssembly.Instance> {
  const { module, imports, finish } = plan(given, userImports);
  return finish(await engineInstantiate(module, imports));
}

async function instantiateSource(
  compile: Compile,
  [source, imports, ...options]: unknown[],
): Promise<unknown> {
  const module = await compile(source, ...options);
  return { module, instance: await instantiateModule(module, imports) };
}

/** Wraps a constructor, so that `instanceof` and `.constructor` still agree. */
export function interceptNew(
  name: "Module" | "Instance" | "Table" | "Global",
  trap: (construct: (...args: unknown[]) => object, args: unknown[]) => object,
): void {
  const Original: new (...args: never[]) => object = WebAssembly[name];
  const wrapper: typeof Original = new Proxy(Original, {
    construct: (_target, args, newTarget) =>
      trap((...actual) => Reflect.construct(Original, actual, newTarget), args),
  });
  Object.assign(WebAssembly, { [name]: wrapper });
  Original.prototype.constructor = wrapper;
}

/** `hearOfStranger` is called when a module is instantiated whose bytes were never seen. */
export function watchInstances(hearOfStranger?: () => void): void {
  watcher.onStranger ??= hearOfStranger;
  if (watcher.isWatching) return;
  watcher.isWatching = true;
  interceptNew("Instance", (construct, [given, userImports]) => {
    if (!isModule(given)) return construct(given, userImports);
    const { module, imports, finish } = plan(given, userImports);
    return finish(construct(module, imports) as WebAssembly.Instance);
  });
  intercept(WebAssembly, "instantiate", (_method, _self, args) =>
    isModule(args[0])
      ? instantiateModule(args[0], args[1])
      : instantiateSource(WebAssembly.compile as Compile, args),
  );
  intercept(WebAssembly, "instantiateStreaming", (_method, _self, args) =>
    instantiateSource(WebAssembly.compileStreaming as Compile, args),
  );

  for (const name of ["Table", "Global"] as const)
    interceptNew(name, (construct, args) => construct(...args.map(unwrapped)));
  for (const [holder, name] of [
    [WebAssembly.Table.prototype, "set"],
    [WebAssembly.Table.prototype, "grow"],
    [WebAssembly, "promising"],
  ] as const) {
    intercept(holder, name, (method, self, args) => Reflect.apply(method, self, args.map(unwrapped)));
  }
}
