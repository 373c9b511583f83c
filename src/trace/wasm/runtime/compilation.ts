// Traces whatever a program compiles through the `WebAssembly` API.
import { OWN_MODULE } from "../../../core/engine/load.js";
import { asPath } from "../../../rewrite/file-names.js";
import { intercept, interceptNew } from "../../runtime/intercept.js";
import type { Api } from "./host.js";
import { callerFile, type Host } from "./host.js";
import { watchInstances } from "./instances.js";
import { type Passport, withPassport } from "./passport.js";
import { copyOf, MAX_BYTES } from "./prepare.js";
import { TwinMaker } from "./twins.js";

type Module = WebAssembly.Module;

/** It compiles a `.wasm` file that is imported. The rest of Node compiles only modules of its own. */
const NODE_IMPORTER = "node:internal/modules/esm/translators";

/** Tells apart the modules that one file loads from nowhere in particular. */
function fingerprint(bytes: Uint8Array): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, "0");
}

/** `undefined` for a module that is not to be traced. */
function issuePassport(
  host: Host,
  source: unknown,
  caller: string | undefined,
  url?: string,
): Passport | undefined {
  // An empty view may be detached, which is the engine's to report.
  const hasBytes = (source as ArrayBufferView | undefined)?.byteLength && !(OWN_MODULE in (source as object));
  const isNodes = caller?.startsWith("node:");
  const bytes = hasBytes && (!isNodes || caller === NODE_IMPORTER) ? copyOf(source) : undefined;
  if (!bytes) return undefined;
  const file = url ? asPath(url) : host.fileOf(bytes);
  if (file) return host.isTraced(file) ? { bytes, name: file, isFile: true } : undefined;
  // One that a script holds counts as a file beside it, so it is excluded with the folder but not with the glue.
  if (isNodes || (caller && !host.isTraced(caller.replace(/[^\\/]*$/, "embedded.wasm")))) return undefined;
  return { bytes, name: `${caller ?? "a module"} (wasm ${fingerprint(bytes)})`, isFile: false };
}

function watchCompiling(api: Api, host: Host, twins: TwinMaker): void {
  const engineCompile = api.compile as (...args: unknown[]) => Promise<Module>;
  const isStampable = (passport: Passport): boolean => passport.bytes.length <= MAX_BYTES;

  /** Where the stamped module is refused, the original gives the engine's own error, or else serves. */
  function compileStamped(
    passport: Passport,
    options: unknown[],
    original: () => Promise<Module> | Module,
  ): Promise<Module> {
    const fallBack = async (): Promise<Module> => twins.adopt(await original(), { options, passport });
    if (!isStampable(passport)) return fallBack();
    return engineCompile(withPassport(passport), ...options).then(
      (module) => twins.adopt(module, { options }),
      fallBack,
    );
  }

  interceptNew(api, "Module", (construct, [source, ...options]) => {
    const passport = issuePassport(host, source, OWN_MODULE in Object(source) ? undefined : callerFile());
    if (!passport) return twins.ignore(construct(source, ...options));
    try {
      if (isStampable(passport))
        return twins.adopt(construct(withPassport(passport), ...options), { options });
    } catch {
      // As above.
    }
    return twins.adopt(construct(source, ...options), { options, passport });
  });
  intercept(api, "compile", (_compile, _self, [source, ...options]) => {
    const passport = issuePassport(host, source, callerFile());
    if (!passport) return engineCompile(source, ...options).then((module) => twins.ignore(module));
    return compileStamped(passport, options, () => engineCompile(passport.bytes, ...options));
  });
  intercept(api, "compileStreaming", async (compile, self, [source, ...options]) => {
    const caller = callerFile();
    const response = await source;
    const copy = response instanceof Response && !response.bodyUsed ? response.clone() : undefined;
    const module = (await compile.call(self, response, ...options)) as Module;
    const passport = issuePassport(host, await copy?.arrayBuffer(), caller, copy?.url);
    return passport ? compileStamped(passport, options, () => module) : twins.ignore(module);
  });
}

/** Traces this realm's API, and returns the function that does so for another's. */
export function traceCompiledModules(host: Host): (api: Api) => void {
  const twins = new TwinMaker(host);
  const traced = new WeakSet<Api>();
  function traceApi(api: Api): void {
    if (traced.has(api)) return;
    traced.add(api);
    watchCompiling(api, host, twins);
    watchInstances(api, twins);
  }
  traceApi(WebAssembly);
  return traceApi;
}
