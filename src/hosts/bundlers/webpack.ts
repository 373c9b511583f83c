// This is `snan/webpack`, the plugin that compiles the markers, and traces if asked.

import { fileURLToPath } from "node:url";
import { enclosingSettings } from "../node/processes/settings.js";
import { complaintsOf } from "../shared/standing.js";
import { warn } from "../shared/stderr.js";
import { checkOptions, type Options } from "./options.js";
import { notForNode, productionNotice } from "./tracer.js";
import { type BuildInfo, type Job, type LoaderOptions, NEXT_UNTRACED, STARTER } from "./webpack-job.js";

export type { Options };

// Only the parts of webpack that are used, so that it is no dependency.

interface Hook<Value> {
  tap(name: string, listener: (value: Value) => void): void;
}

interface Compilation {
  readonly errors: Error[];
  readonly hooks: { readonly finishModules: Hook<Iterable<{ readonly buildInfo?: BuildInfo }>> };
}

interface Compiler {
  readonly context: string;
  readonly options: {
    name?: string;
    plugins?: unknown[];
    mode?: string;
    target?: unknown;
    devtool?: unknown;
    optimization?: { minimize?: unknown };
    module: { rules: unknown[] };
  };
  readonly webpack: {
    WebpackError: new (message: string) => Error;
    EntryPlugin: new (context: string, entry: string, options: object) => { apply(compiler: Compiler): void };
  };
  readonly hooks: { readonly thisCompilation: Hook<Compilation> };
  getInfrastructureLogger(name: string): { warn(text: string): void };
}

const LOADER = fileURLToPath(new URL("webpack-loader.js", import.meta.url));
const RULE = {
  test: /\.([cm]?[jt]sx?|vue|svelte|mdx)$/,
  // After TypeScript, JSX and the like have become JavaScript.
  enforce: "post",
};

/** webpack knows a loader's options by their ident, and by that alone in its cache. */
function ruleWith(options: LoaderOptions): object {
  const ident = `snan-${Buffer.from(JSON.stringify(options)).toString("base64url")}`;
  return { ...RULE, use: { loader: LOADER, options, ident } };
}

function failWhereOff({ hooks, webpack }: Compiler): void {
  hooks.thisCompilation.tap("snan", (compilation) =>
    compilation.hooks.finishModules.tap("snan", (modules) => {
      const [complaint] = complaintsOf([...modules].map(({ buildInfo }) => buildInfo?.snanStanding));
      if (complaint) compilation.errors.push(new webpack.WebpackError(`snan: ${complaint}`));
    }),
  );
}

/** Next hands one list of plugins to three compilers. That of its edge server has a browser's target. */
function isNextServer({ name = "", plugins = [] }: Compiler["options"]): boolean {
  const isNext = plugins.some((plugin) => plugin?.constructor.name === "PagesManifestPlugin");
  return isNext && /^(edge-)?server$/.test(name);
}

function isNextClient({ name, plugins = [] }: Compiler["options"]): boolean {
  return name === "client" && plugins.some((plugin) => plugin?.constructor.name === "BuildManifestPlugin");
}

function trace(compiler: Compiler, options: Options): void {
  const { options: config, context: root } = compiler;
  if ([config.target].flat().some((target) => /^(async-)?node|^electron.*main/.test(String(target))))
    throw notForNode("snan/webpack");
  // A page cannot fetch what `eval` ran, and a cheap map has no columns.
  if (config.devtool === undefined || /eval|cheap/.test(String(config.devtool)))
    config.devtool = "inline-source-map";
  const job: Job = { options, root, isWorker: false, isNext: isNextClient(config) };
  config.module.rules.push(
    { ...ruleWith({ job }), dependency: { not: ["worker"] } },
    { ...ruleWith({ job: { ...job, isWorker: true } }), dependency: "worker" },
  );
  // With no name, it comes first in every entry.
  new compiler.webpack.EntryPlugin(root, STARTER, { name: undefined }).apply(compiler);
}

/** Compiles `checked.operators()` and `deferring.operators()` in a webpack build, and traces it if asked. */
export default function snan(options: Options = {}): { apply(compiler: unknown): void } {
  checkOptions(options, "snan/webpack");
  return {
    apply(given) {
      const compiler = given as Compiler;
      const { mode = "production", module, optimization } = compiler.options;
      failWhereOff(compiler);
      const isWanted = options.trace && !isNextServer(compiler.options);
      if (isWanted && mode !== "production") return trace(compiler, options);
      if (options.trace && mode !== "production") {
        // The run has the runtime. It would not see into the modules, which are evaluated from strings.
        const job: Job = { options, root: compiler.context, isWorker: false };
        if (enclosingSettings()) return void module.rules.push(ruleWith({ job }));
        if (compiler.options.name === "server") warn(NEXT_UNTRACED);
      }
      if (isWanted)
        compiler.getInfrastructureLogger("snan").warn(productionNotice('mode is "production" or not set'));
      const isMinified = optimization?.minimize ?? mode === "production";
      module.rules.push(ruleWith({ isMinified: Boolean(isMinified) }));
    },
  };
}
