// This is `snan/vite`, the plugin that compiles the markers, and traces dev pages and Vitest runs.

import { isAbsolute } from "node:path";
import { composeMaps, inlineMapComment } from "../../rewrite/compose.js";
import { soundSourceMap } from "../../rewrite/source-map.js";
import { enclosingSettings, newSettings } from "../node/processes/settings.js";
import { joinPagesToRun } from "../node/reporting/pages.js";
import { SEEN_MARK } from "../page/script-kinds.js";
import { readTextFile } from "../shared/source-maps.js";
import { warn } from "../shared/stderr.js";
import { checkOptions, type Options } from "./options.js";
import { PageReports } from "./page-reports.js";
import { traceWithoutExcluded } from "./prebundled.js";
import { rollupModule, type TransformContext } from "./rollup-module.js";
import { createChooser, traceForPage } from "./tracer.js";
import { ClassicScripts } from "./vite-classic.js";
import {
  isSurelyModule,
  mapAfterPrefix,
  REPORT_EVENT,
  RUNTIME_PATH,
  runtimeImport,
  runtimeScript,
  SOCKET_MODULE,
  SOCKET_PATH,
  withPrefix,
} from "./vite-runtime.js";
import { type DevServer, LateMaps, serve } from "./vite-server.js";
import { preloadVitest, type VitestContext } from "./vitest.js";

export type { Options };

// Only the parts of Vite and Vitest that are used, so that neither is a dependency.

interface BuildConfig {
  readonly build: { readonly minify?: unknown };
}

/** From Vite 6, the client and the server each have their own configuration. */
type Context = TransformContext & { readonly environment?: { readonly config: BuildConfig } };

const PAGE_RUNTIME = "virtual:snan";
/** Tells Vite to send no map, and to make none. */
const NO_MAP = { mappings: "" };
const TOOLS = ["vite", "vitest", "@vitest", "chai", "tinyspy"].map((name) => `**/node_modules/${name}`);
const BROWSER_DEPENDENCIES = ["@jridgewell/sourcemap-codec", "@jridgewell/trace-mapping"];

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
  /** Vitest would count the tracer's branches, so its workers trace the code after it has been transformed. */
  let isTracedLater = false;
  let hasWarnedOfServer = false;
  let classic: ClassicScripts | undefined;
  const reports = new PageReports();
  const maps = new LateMaps();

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
      config: BuildConfig & {
        root: string;
        base: string;
        cacheDir: string;
        publicDir: string;
        command: string;
      },
    ): void {
      building = config.command === "build" ? config : undefined;
      settings = { ...settings, root: config.root };
      choose = createChooser(options, config.root);
      cacheDir = config.cacheDir;
      base = config.base;
      const { root, publicDir } = config;
      classic = new ClassicScripts({
        root,
        base,
        publicDir,
        choose,
        onTraced: (module) => reports.allow(module, false),
      });
    },

    configureServer(server: DevServer): void {
      if (!traces || !classic) return;
      serve(server, classic, maps);
      server.ws.on(REPORT_EVENT, (message) => reports.show(message, settings.root));
    },

    configureVitest(context: VitestContext): void {
      isInNodeTests = !context.project.config.browser.enabled;
      isTracedLater = isInNodeTests && context.vitest.config.coverage?.enabled === true;
      preloadVitest(context, traces ? settings : undefined);
    },

    transformIndexHtml(
      html: string,
      { path, filename }: { path: string; filename: string },
    ): object | undefined {
      if (!traces || !classic) return undefined;
      // As a classic script, it runs before all others.
      const runtime = { tag: "script", attrs: { src: base + RUNTIME_PATH.slice(1) } };
      return { html: classic.inPage(html, path, filename), tags: [runtime] };
    },

    resolveId(id: string): string | undefined {
      if (id === PAGE_RUNTIME) return `\0${id}`;
      return [RUNTIME_PATH, SOCKET_PATH].find((path) => id.endsWith(path));
    },

    load(id: string, how?: { ssr?: boolean }): object | string | undefined {
      if (id === RUNTIME_PATH)
        return { code: runtimeScript(options, settings.root, base, joinPagesToRun()), map: NO_MAP };
      if (id === SOCKET_PATH) return SOCKET_MODULE;
      if (id !== `\0${PAGE_RUNTIME}`) return undefined;
      return !traces || how?.ssr || isInNodeTests ? "" : runtimeImport(base);
    },

    transform(this: Context, code: string, id: string, how?: { ssr?: boolean }): object | undefined {
      const module = rollupModule(this, code, id);
      if (!module || id === RUNTIME_PATH || id === SOCKET_PATH) return undefined;
      const { file } = module;
      const isPrebundled = file.startsWith(`${cacheDir}/`);
      const choice =
        traces && !isTracedLater && isAbsolute(file) && (!how?.ssr || tracesServer()) && choose(file);
      const isMinified = Boolean(building && (this.environment?.config ?? building).build.minify);
      const isForPage = traces && !how?.ssr && !isInNodeTests;
      const worker = id.match(/\bworker_file&type=(\w+)/)?.[1];
      const isScript = isForPage && !worker && classic?.has(file) === true;
      const traced =
        isPrebundled && choice === true
          ? traceWithoutExcluded({ ...module, isMinified }, choose)
          : traceForPage({ ...module, isMinified, isScript }, choice);
      if (traced.isProgram && worker && worker !== "module")
        warn(`${file} runs untraced: it is a classic worker`);
      // A framework may serve its pages without Vite, so each module brings the runtime. Vitest has its own page.
      const isModule = worker
        ? worker === "module"
        : !isScript && !process.env.VITEST && isSurelyModule(id, code);
      const prefix = isForPage && traced.isProgram && isModule ? runtimeImport(base) : "";
      const output = (prefix ? withPrefix(prefix, traced.code) : traced.code) + (isScript ? SEEN_MARK : "");
      if (choice === true) {
        // Only the names of the sources are needed, and decoding the rest is slow.
        const inputMap = () => soundSourceMap({ ...module.rawInputMap(), ...NO_MAP }, file);
        reports.allow({ ...module, inputMap }, isPrebundled);
      }
      if (isForPage && isPrebundled && choice === true && !traced.code.startsWith(code)) {
        const make = (): string =>
          composeMaps(mapAfterPrefix(prefix, traced.map) as string, module.inputMap(), code);
        return { code: output + maps.add(file, make), map: NO_MAP };
      }
      const result = { code: output, map: mapAfterPrefix(prefix, traced.map) };
      if (isForPage && result.map && module.hasOwnMap())
        return { code: output + inlineMapComment(composeMaps(result.map, module.inputMap())), map: NO_MAP };
      // For a file with no map, Vite would make one from the code with its imports rewritten.
      const isPlain = !result.map && choice === true && code === readTextFile(file);
      const map = isPlain ? mapAfterPrefix(prefix, JSON.stringify(module.rawInputMap())) : result.map;
      return result.code === code && !map ? undefined : { code: result.code, map: map ?? null };
    },
  };
  return plugin;
}
