// Installs the hooks that rewrite modules as Node loads them.
import Module, { syncBuiltinESMExports } from "node:module";
import threads from "node:worker_threads";
import { threadWide } from "../../../core/thread-wide.js";
import { noteUntraced } from "../../../trace/runtime/gaps.js";
import { generated } from "../../../trace/runtime/generated/texts.js";
import { observeResult } from "../../../trace/runtime/intercept.js";
import { createFilter } from "../../shared/file-filter.js";
import { isLoadingPrivately } from "../../shared/private-require.js";
import { mendCoverage } from "../coverage/mend.js";
import type { Settings } from "../processes/settings.js";
import { hookThroughThread } from "./async-hooks.js";
import { javaScriptFormat } from "./load-result.js";
import { Loader } from "./loader.js";
import { hookThread, thread } from "./realms.js";
import { hookSynchronously, type RegisterHooks } from "./sync-hooks.js";
import { loadRewriter } from "./transform.js";

/** The parts of `Module` that Node 20's types lack. */
interface Internals {
  registerHooks?: RegisterHooks;
  prototype: { _compile(code: string, file: string, format?: string): unknown };
}

const internals = Module as unknown as Internals;
/** `snan/operators` and `snan/register` share one set of hooks, whichever comes first. */
const installed = threadWide<{ loader?: Loader }>("module hooks", () => ({}));

/** What Node calls the code around a script that has no file. */
const WRAPPER = /^(\[[\w ]+\])-wrapper$/;
const NO_FILE = "Node has no hook for code that is not in a file";

/** `--require` runs in the thread that `Module.register` starts too, where there is nothing to trace. */
export function isLoaderThread(): boolean {
  const { moduleLoadList } = process as { moduleLoadList?: string[] };
  return (
    !threads.isMainThread &&
    ((threads as { isInternalThread?: boolean }).isInternalThread ??
      moduleLoadList?.includes("NativeModule internal/modules/esm/worker") === true)
  );
}

function noteCodeWithoutFile(): void {
  if (!threads.isMainThread) return;
  if ("_eval" in process) noteUntraced("[eval]", NO_FILE);
  else if ((process.argv[1] ?? "-") === "-" && !process.execArgv.includes("--test"))
    noteUntraced("[stdin]", NO_FILE);
}

/** Other loaders wrap a module's own `_compile`, or this one, so it sees what they make. */
function hookCommonJs(loader: Loader): void {
  const compile = internals.prototype._compile;
  internals.prototype._compile = function _compile(code, file, format) {
    const script = WRAPPER.exec(file)?.[1];
    if (script && loader.settings) noteUntraced(script, NO_FILE);
    loader.catchUp();
    const rewritten = script || typeof code !== "string" ? code : loader.transformModule(code, file, format);
    const result = compile.call(
      this,
      rewritten,
      file,
      rewritten === code ? format : javaScriptFormat(format),
    );
    loader.tests?.loaded(file, this as object);
    return result;
  };
  observeResult(Module, "_resolveFilename", (file, _self, args) => {
    const importer = (args[1] as { filename?: unknown } | undefined)?.filename;
    if (typeof file === "string" && typeof importer === "string" && !isLoadingPrivately())
      loader.dependencies.resolved(String(args[0]), importer, file);
  });
}

/** Without settings, it only compiles the markers. */
export function hookModules(settings: Settings | undefined): void {
  const isFirst = !installed.loader;
  installed.loader ??= new Loader();
  const { loader } = installed;
  if (!isFirst && (!settings || loader.settings)) return;
  hookThread(() => loader.transform, settings !== undefined);
  if (settings) {
    loader.startTracing(settings);
    thread.onRealm = (global) => loader.tests?.entered(global);
    noteCodeWithoutFile();
    const isTraced = createFilter(settings);
    generated.tracesFile = (file) => isTraced(file) && !loader.dependencies.skips(file);
    generated.rewrite = (module) => loadRewriter().traceModule(module);
  }
  if (!isFirst) {
    loader.moveOutermost();
    return;
  }
  mendCoverage();
  hookCommonJs(loader);
  if (internals.registerHooks) hookSynchronously(loader, internals.registerHooks);
  else hookThroughThread(loader);
  syncBuiltinESMExports();
}
