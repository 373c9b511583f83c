// This is `snan/vite`, the plugin that compiles the markers, and traces dev pages and Vitest runs.

import { enclosingSettings, newSettings } from "../node/processes/settings.js";
import { joinPagesToRun } from "../node/reporting/pages.js";
import { BuildStandings, noteInRun } from "../shared/standing.js";
import { warn } from "../shared/stderr.js";
import { checkOptions, type Options } from "./options.js";
import { PageReports } from "./page-reports.js";
import { type RollupModule, rollupModule, type TransformContext } from "./rollup-module.js";
import { createChooser, traceForPage } from "./tracer.js";
import { ClassicScripts } from "./vite-classic.js";
import { NO_MAP, roleInPage, type Tracing, type Transformed, traceAs } from "./vite-module.js";
import {
  REPORT_EVENT,
  RUNTIME_PATH,
  runtimeImport,
  runtimeScript,
  SOCKET_MODULE,
  SOCKET_PATH,
} from "./vite-runtime.js";
import { type DevServer, LateMaps, serve } from "./vite-server.js";
import { preloadVitest, type TestRun, testRunOf, type VitestContext } from "./vitest.js";

export type { Options };

// Only the parts of Vite and Vitest that are used, so that neither is a dependency.

interface Config {
  readonly root: string;
  readonly base: string;
  readonly cacheDir: string;
  readonly publicDir: string;
  readonly command: string;
  readonly build: { readonly minify?: unknown };
}

/** From Vite 6, the client and the server each have their own configuration. */
type Context = TransformContext & {
  readonly environment?: { readonly name: string; readonly config: Config };
};

const PAGE_RUNTIME = "virtual:snan";
const TOOLS = ["vite", "vitest", "@vitest", "chai", "tinyspy"].map((name) => `**/node_modules/${name}`);
const BROWSER_DEPENDENCIES = ["@jridgewell/sourcemap-codec", "@jridgewell/trace-mapping"];
/** What Vitest runs in its own process, such as a global set-up. */
const VITESTS_OWN = "__vitest__";
const SERVER_UNTRACED = 'server-side modules run untraced: start the server with "snan run" to trace them';
const COVERAGE_OFF =
  "coverage counts snan's checks as branches in this run of Vitest; measure it without the plugin";

function tracingFor(options: Options, { root, base, cacheDir, publicDir }: Config): Tracing {
  const [choose, reports] = [createChooser(options, root), new PageReports()];
  const classic = new ClassicScripts({
    root,
    base,
    publicDir,
    choose,
    onTraced: (module) => reports.allow(module, false),
  });
  return { base, cacheDir, classic, reports, choose, maps: new LateMaps() };
}

/**
 * Compiles the markers everywhere. In a page under the dev server, and in Vitest, it also traces NaN births,
 * unless `trace` is false.
 */
export default function snan(options: Options = {}): { readonly name: string } {
  checkOptions(options, "snan/vite");
  const traces = (command: string): boolean => (options.trace ?? true) && command === "serve";
  const standings = new BuildStandings();
  const warned = new Set<string>();
  let config: Config;
  let tracing: Tracing | undefined;
  let tests: TestRun | undefined;

  function warnOnce(message: string): void {
    if (!warned.has(message)) warn(message);
    warned.add(message);
  }

  function rewrite(module: RollupModule, id: string, isOnServer: boolean): Transformed {
    // Server-side modules run in this process, which has a runtime only under `snan run`.
    const lacksRuntime = isOnServer && !tests?.isInNode && !process.env.VITEST && !enclosingSettings();
    if (tracing && lacksRuntime) warnOnce(SERVER_UNTRACED);
    if (!tracing || lacksRuntime) return traceForPage(module, false);
    return traceAs(isOnServer || tests?.isInNode ? "Node" : roleInPage(module, id, tracing), module, tracing);
  }

  const plugin = {
    name: "snan",
    // After TypeScript, JSX and the like have become JavaScript.
    enforce: "post",

    // Bundled with the other dependencies, snan would be traced like them.
    config(_config: unknown, { command }: { command: string }): object {
      const include = BROWSER_DEPENDENCIES.map((name) => `snan > ${name}`);
      return {
        // A build gives each worker plugins of its own.
        worker: { plugins: () => [snan({ trace: false })] },
        ...(traces(command) && { optimizeDeps: { exclude: ["snan"], include } }),
      };
    },

    configResolved(resolved: Config): void {
      config = resolved;
      tracing = traces(config.command) ? tracingFor(options, config) : undefined;
    },

    configureServer(server: DevServer): void {
      if (!tracing) return;
      serve(server, tracing.classic, tracing.maps);
      server.ws.on(REPORT_EVENT, (message) => tracing?.reports.show(message, config.root));
    },

    configureVitest(context: VitestContext): void {
      const { exclude = [], throw: throwAtBirth = false, wasm = true } = options;
      const settings = {
        ...newSettings({ exclude: [...exclude, ...TOOLS], throwAtBirth, wasm }),
        root: config.root,
      };
      tests = testRunOf(context);
      // A browser's modules come from a second server, whose copy of this plugin is told of no tests.
      if (tests.isCovered && !tests.isInNode) warnOnce(COVERAGE_OFF);
      preloadVitest(context, tracing && settings);
    },

    transformIndexHtml(
      html: string,
      { path, filename }: { path: string; filename: string },
    ): object | undefined {
      if (!tracing) return undefined;
      // As a classic script, it runs before all others.
      const runtime = { tag: "script", attrs: { src: config.base + RUNTIME_PATH.slice(1) } };
      return { html: tracing.classic.inPage(html, path, filename), tags: [runtime] };
    },

    resolveId(id: string): string | undefined {
      if (id === PAGE_RUNTIME) return `\0${id}`;
      return [RUNTIME_PATH, SOCKET_PATH].find((path) => id.endsWith(path));
    },

    load(id: string, how?: { ssr?: boolean }): object | string | undefined {
      if (id === RUNTIME_PATH)
        return { code: runtimeScript(options, config.root, config.base, joinPagesToRun()), map: NO_MAP };
      if (id === SOCKET_PATH) return SOCKET_MODULE;
      if (id !== `\0${PAGE_RUNTIME}`) return undefined;
      return !tracing || how?.ssr || tests?.isInNode ? "" : runtimeImport(config.base);
    },

    transform(this: Context, code: string, id: string, how?: { ssr?: boolean }): object | undefined {
      const module = rollupModule(this, code, id);
      const isVitestsOwn = this.environment?.name === VITESTS_OWN;
      if (!module || id === RUNTIME_PATH || id === SOCKET_PATH || (tests?.rewritesLater && !isVitestsOwn))
        return undefined;
      const isBuild = config.command === "build";
      const isMinified = isBuild && Boolean((this.environment?.config ?? config).build.minify);
      const result = rewrite({ ...module, isMinified, isWatched: !isBuild }, id, how?.ssr === true);
      if (isBuild) standings.note(result.standing, id);
      else noteInRun(result.standing, module.file);
      if (tests?.isCovered && !isVitestsOwn && result.code !== code) warnOnce(COVERAGE_OFF);
      return result.code === code && !result.map ? undefined : { code: result.code, map: result.map ?? null };
    },

    buildEnd(this: { error(text: string): void }, error?: Error): void {
      const { complaint } = standings;
      if (complaint && !error) this.error(complaint);
    },
  };
  return plugin;
}
