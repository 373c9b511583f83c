import { isAbsolute } from "node:path";
import { readTextFile } from "../node/common/source-maps.js";
import { warn } from "../node/common/stderr.js";
import { enclosingSettings, newSettings } from "../node/processes/settings.js";
import { checkOptions, type Options } from "./options.js";
import { PageReports } from "./page-reports.js";
import { traceWithoutExcluded } from "./prebundled.js";
import { rollupModule, type TransformContext } from "./rollup-module.js";
import { createChooser, starter, traceForPage, withFirstLine } from "./tracer.js";
import { preloadVitest, type VitestContext } from "./vitest.js";

export type { Options };

// Only the parts of Vite and Vitest that are used, so that neither is a dependency.

interface DevServer {
  readonly ws: { on(event: string, listener: (message: unknown) => void): void };
}

interface BuildConfig {
  readonly build: { readonly minify?: unknown };
}

/** From Vite 6, the client and the server each have their own configuration. */
type Context = TransformContext & { readonly environment?: { readonly config: BuildConfig } };

const PAGE_RUNTIME = "virtual:snan";
const REPORT_EVENT = "snan:report";
const SEND = `(records) => import.meta.hot?.send("${REPORT_EVENT}", records)`;
const ON_HOT_UPDATE = `import.meta.hot?.on("vite:beforeUpdate", ({ updates }) => {
  if (updates.some(({ type, acceptedPath }) => type === "js-update" && !/\\.(s?css|less)\\b/.test(acceptedPath)))
    beforeUpdate();
});`;
const TOOLS = ["vite", "vitest", "@vitest", "chai", "tinyspy"].map((name) => `**/node_modules/${name}`);
const BROWSER_DEPENDENCIES = ["acorn", "@jridgewell/sourcemap-codec", "@jridgewell/trace-mapping"];

/**
 * Compiles the markers everywhere. In a page under the dev server, and in Vitest, it also traces NaN births,
 * unless `trace` is false.
 */
export default function snan(options: Options = {}): { readonly name: string } {
  checkOptions(options, "snan/vite");
  const { exclude = [] } = options;
  let traces = options.trace ?? true;
  let settings = newSettings({
    exclude: [...exclude, ...TOOLS],
    throwAtBirth: options.throw ?? false,
    wasm: options.wasm ?? true,
  });
  let choose = createChooser(options, settings.root);
  let base = "/";
  let cacheDir: string | undefined;
  let building: BuildConfig | undefined;
  let isInNodeTests = false;
  let hasWarnedOfServer = false;
  const reports = new PageReports();

  /** Server-side modules run in this process, which has a runtime only under `snan run`. */
  function tracesServer(): boolean {
    if (isInNodeTests || process.env.VITEST || enclosingSettings()) return true;
    if (!hasWarnedOfServer)
      warn('server-side modules run untraced: start the server with "snan run" to trace them');
    hasWarnedOfServer = true;
    return false;
  }

  const plugin = {
    name: "snan",
    // After TypeScript, JSX and the like have become JavaScript.
    enforce: "post",

    // Bundled with the other dependencies, snan would be traced like them.
    config(_config: unknown, { command }: { command: string }): object {
      traces &&= command === "serve";
      const include = BROWSER_DEPENDENCIES.map((name) => `snan > ${name}`);
      return {
        // A build gives each worker plugins of its own.
        worker: { plugins: () => [snan({ trace: false })] },
        ...(traces && { optimizeDeps: { exclude: ["snan"], include } }),
      };
    },

    configResolved(
      config: BuildConfig & { root: string; base: string; cacheDir: string; command: string },
    ): void {
      building = config.command === "build" ? config : undefined;
      settings = { ...settings, root: config.root };
      choose = createChooser(options, config.root);
      cacheDir = config.cacheDir;
      base = config.base;
    },

    configureServer(server: DevServer): void {
      if (!traces) return;
      server.ws.on(REPORT_EVENT, (message) => reports.show(message, settings.root));
    },

    configureVitest(context: VitestContext): void {
      isInNodeTests = !context.project.config.browser.enabled;
      preloadVitest(context, traces ? settings : undefined);
    },

    transformIndexHtml: () =>
      traces ? [{ tag: "script", attrs: { type: "module", src: `${base}@id/__x00__${PAGE_RUNTIME}` } }] : [],

    resolveId: (id: string) => (id === PAGE_RUNTIME ? `\0${id}` : undefined),

    load(id: string, how?: { ssr?: boolean }): string | undefined {
      if (id !== `\0${PAGE_RUNTIME}`) return undefined;
      if (!traces || how?.ssr || isInNodeTests) return "";
      return starter(options, { root: settings.root, base }, SEND) + ON_HOT_UPDATE;
    },

    transform(this: Context, code: string, id: string, how?: { ssr?: boolean }): object | undefined {
      const module = rollupModule(this, code, id);
      if (!module) return undefined;
      const { file } = module;
      const isPrebundled = file.startsWith(`${cacheDir}/`);
      const choice = traces && isAbsolute(file) && (!how?.ssr || tracesServer()) && choose(file);
      const isMinified = Boolean(building && (this.environment?.config ?? building).build.minify);
      const traced =
        isPrebundled && choice === true
          ? traceWithoutExcluded({ ...module, isMinified }, choose)
          : traceForPage({ ...module, isMinified }, choice);
      if (choice === true) reports.allow(module, isPrebundled);
      let result = { map: traced.map, code: traced.code };
      const worker = traced.isProgram && id.match(/\bworker_file&type=(\w+)/)?.[1];
      if (worker === "module") result = withFirstLine(`import "${PAGE_RUNTIME}";`, result);
      else if (worker) warn(`${file} runs untraced: it is a classic worker`);
      // For a file with no map, Vite would make one from the code with its imports rewritten.
      const isPlain = !result.map && choice === true && code === readTextFile(file);
      const map = isPlain ? this.getCombinedSourcemap() : result.map;
      return result.code === code && !map ? undefined : { code: result.code, map: map ?? null };
    },
  };
  return plugin;
}
