import { isAbsolute } from "node:path";
import { fileURLToPath } from "node:url";
import type { TraceRecord } from "../../trace/runtime/records.js";
import { nodeReport } from "../node/report.js";
import { newSettings, type Settings } from "../node/settings.js";
import { warn, writeToStderr } from "../node/stderr.js";
import { createFilter } from "../node/transform.js";
import { rewriteModule } from "../rewrite-module.js";
import { checkOptions, type Options } from "./options.js";
import { type ModuleGraph, placePageStack } from "./page-stacks.js";
import { rollupModule, type TransformContext } from "./rollup-module.js";
import { preloadVitest, type VitestContext } from "./vitest.js";

export type { Options };

// Only the parts of Vite and Vitest that are used, so that neither is a dependency.

interface DevServer {
  readonly ws: { on(event: string, listener: (records: TraceRecord[]) => void): void };
  readonly moduleGraph: ModuleGraph;
}

const PAGE_RUNTIME = "virtual:snan";
const REPORT_EVENT = "snan:report";
const TOOLS = ["vite", "vitest", "@vitest", "chai", "tinyspy"].map((name) => `**/node_modules/${name}`);
const BROWSER_DEPENDENCIES = ["acorn", "@jridgewell/sourcemap-codec", "@jridgewell/trace-mapping"];

function ownFile(path: string): string {
  return fileURLToPath(new URL(path, import.meta.url));
}

async function reportFromPage(
  records: TraceRecord[],
  { moduleGraph }: DevServer,
  settings: Settings,
): Promise<void> {
  const placed = records.map(async (record) =>
    record.type === "site" && record.stack
      ? { ...record, stack: await placePageStack(record.stack, moduleGraph) }
      : record,
  );
  writeToStderr(nodeReport(await Promise.all(placed), settings));
}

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
  let isTraced = createFilter(settings);
  let base = "/";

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

    configResolved(config: { root: string; base: string }): void {
      settings = { ...settings, root: config.root };
      isTraced = createFilter(settings);
      base = config.base;
    },

    configureServer(server: DevServer): void {
      if (!traces) return;
      server.ws.on(REPORT_EVENT, (records) => {
        reportFromPage(records, server, settings).catch((error) =>
          warn(`could not show a page's report: ${error}`),
        );
      });
    },

    configureVitest: (context: VitestContext) => preloadVitest(context, traces ? settings : undefined),

    transformIndexHtml: () =>
      traces ? [{ tag: "script", attrs: { type: "module", src: `${base}@id/__x00__${PAGE_RUNTIME}` } }] : [],

    resolveId: (id: string) => (id === PAGE_RUNTIME ? `\0${id}` : undefined),

    load(id: string): string | undefined {
      if (id !== `\0${PAGE_RUNTIME}`) return undefined;
      if (!traces) return "";
      const { throwAtBirth, wasm } = settings;
      return `import { startInPage } from ${JSON.stringify(ownFile("../page/start.js"))};
        startInPage(${JSON.stringify({ throwAtBirth, wasm })}, (records) => import.meta.hot?.send("${REPORT_EVENT}", records));`;
    },

    transform(this: TransformContext, code: string, id: string): object | undefined {
      const module = rollupModule(this, code, id);
      if (!module) return undefined;
      const isModuleTraced = traces && isAbsolute(module.file) && isTraced(module.file);
      const result = rewriteModule(module, isModuleTraced);
      if (result.warning) warn(result.warning);
      const isWorkerEntry = isModuleTraced && /\bworker_file&type=module\b/.test(id);
      if (result.code === code && !isWorkerEntry) return undefined;
      return {
        code: (isWorkerEntry ? `import "${PAGE_RUNTIME}";` : "") + result.code,
        map: result.map ?? null,
      };
    },
  };
  return plugin;
}
