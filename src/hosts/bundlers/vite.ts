import { isAbsolute } from "node:path";
import { fileURLToPath } from "node:url";
import { readSourceMap } from "../../rewrite/source-map.js";
import { traceWithMap } from "../../trace/js/trace-source.js";
import type { TraceRecord } from "../../trace/runtime/records.js";
import { readJournals, removeJournals } from "../node/journal.js";
import { nodeReport } from "../node/report.js";
import { newSettings, SETTINGS_VARIABLE, type Settings } from "../node/settings.js";
import { warn, writeToStderr } from "../node/stderr.js";
import { createFilter } from "../node/transform.js";
import { type ModuleGraph, placePageStack } from "./page-stacks.js";

export interface Options {
  /** Globs of files or folders to leave untraced. */
  readonly exclude?: readonly string[];
  /** Throw at the first birth. */
  readonly throw?: boolean;
  /** `false` leaves WebAssembly untraced. */
  readonly wasm?: boolean;
}

// Only the parts of Vite and Vitest that are used, so that neither is a dependency.

interface DevServer {
  readonly ws: { on(event: string, listener: (records: TraceRecord[]) => void): void };
  readonly moduleGraph: ModuleGraph;
}

interface VitestContext {
  readonly vitest: { config: { reporters: unknown[] } };
  readonly project: { config: { env: object; setupFiles: string[]; browser: { enabled: boolean } } };
}

interface TransformContext {
  getCombinedSourcemap(): { version: number; mappings: string };
}

const PAGE_RUNTIME = "virtual:snan";
const REPORT_EVENT = "snan:report";
const TOOLS = ["vite", "vitest", "@vitest", "chai", "tinyspy"].map((name) => `**/node_modules/${name}`);
const BROWSER_DEPENDENCIES = ["acorn", "@jridgewell/sourcemap-codec", "@jridgewell/trace-mapping"];

function ownFile(path: string): string {
  return fileURLToPath(new URL(path, import.meta.url));
}

function isScript(file: string, query: string): boolean {
  if (/\b(raw|url|type=style)\b/.test(query)) return false;
  return /\.([cm]?[jt]sx?|vue|svelte)$/.test(file) || query.endsWith(".js");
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

/** Vitest leaves dependencies to Node, so its workers run under `snan/register` as well. */
function traceVitest({ vitest, project }: VitestContext, settings: Settings): void {
  if (project.config.browser.enabled) return;
  project.config.env = { ...project.config.env, [SETTINGS_VARIABLE]: JSON.stringify(settings) };
  project.config.setupFiles.unshift(ownFile("../node/register.js"));
  vitest.config.reporters.push({
    onTestRunEnd(): void {
      writeToStderr(nodeReport(readJournals(settings.journal), settings));
      removeJournals(settings.journal);
    },
  });
}

/** Traces NaN births in a page under Vite's dev server, and in Vitest. It leaves builds alone. */
export default function snan(options: Options = {}): { readonly name: string } {
  const { exclude = [] } = options;
  if (!Array.isArray(exclude)) throw new TypeError("snan/vite: exclude must be an array of globs");
  let settings = newSettings({
    exclude: [...exclude, ...TOOLS],
    throwAtBirth: options.throw ?? false,
    wasm: options.wasm ?? true,
  });
  let isTraced = createFilter(settings);
  let base = "/";

  const plugin = {
    name: "snan",
    apply: "serve",
    // After TypeScript, JSX and the like have become JavaScript.
    enforce: "post",

    // Bundled with the other dependencies, snan would be traced like them.
    config: () => ({
      optimizeDeps: { exclude: ["snan"], include: BROWSER_DEPENDENCIES.map((name) => `snan > ${name}`) },
    }),

    configResolved(config: { root: string; base: string }): void {
      settings = { ...settings, root: config.root };
      isTraced = createFilter(settings);
      base = config.base;
    },

    configureServer(server: DevServer): void {
      server.ws.on(REPORT_EVENT, (records) => {
        reportFromPage(records, server, settings).catch((error) =>
          warn(`could not show a page's report: ${error}`),
        );
      });
    },

    configureVitest: (context: VitestContext) => traceVitest(context, settings),

    transformIndexHtml: () => [
      { tag: "script", attrs: { type: "module", src: `${base}@id/__x00__${PAGE_RUNTIME}` } },
    ],

    resolveId: (id: string) => (id === PAGE_RUNTIME ? `\0${id}` : undefined),

    load(id: string): string | undefined {
      if (id !== `\0${PAGE_RUNTIME}`) return undefined;
      const { throwAtBirth, wasm } = settings;
      return `import { startInPage } from ${JSON.stringify(ownFile("../page/start.js"))};
        startInPage(${JSON.stringify({ throwAtBirth, wasm })}, (records) => import.meta.hot?.send("${REPORT_EVENT}", records));`;
    },

    transform(this: TransformContext, code: string, id: string): object | undefined {
      const [file, query = ""] = id.split("?");
      if (!isAbsolute(file) || !isScript(file, query) || !isTraced(file)) return undefined;
      const combined = this.getCombinedSourcemap();
      const traced = traceWithMap(code, file, combined.mappings ? readSourceMap(combined, file) : undefined);
      if (traced.warning) warn(traced.warning);
      const isWorkerEntry = /\bworker_file&type=module\b/.test(query);
      return {
        code: (isWorkerEntry ? `import "${PAGE_RUNTIME}";` : "") + traced.code,
        map: traced.map ?? null,
      };
    },
  };
  return plugin;
}
