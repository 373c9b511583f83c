// Holds what the bundler plugins share: choosing files, tracing them, and starting the page's runtime.
import { fileURLToPath } from "node:url";
import type { Module } from "../../rewrite/locator.js";
import { safeLiteral } from "../../trace/js/fences.js";
import { isUsersFile } from "../../trace/model/owners.js";
import { NOTE_GAP, type PageSettings } from "../page/settings.js";
import { openCache } from "../shared/cache.js";
import { createFilter, EXCLUDED } from "../shared/file-filter.js";
import { SNAN_FOLDER } from "../shared/folder.js";
import { rewriteModule } from "../shared/rewrite-module.js";
import { readTextFile } from "../shared/source-maps.js";
import type { Standing } from "../shared/standing.js";
import { warn } from "../shared/stderr.js";
import { withSlashes } from "../shared/tools.js";
import type { Options } from "./options.js";
import type { PageModule } from "./page-module.js";
import { traceThrough } from "./page-module.js";

export const PAGE_RUNTIME = withSlashes(fileURLToPath(new URL("../page/start.js", import.meta.url)));

/** What a dev server adds to a page is not the user's program. */
const SERVER_CLIENT =
  /\/node_modules\/(?:webpack|webpack-dev-server|webpack-hot-middleware|(?:css|style)-loader|mini-css-extract-plugin|react-refresh)\//;

export interface Output {
  readonly code: string;
  /** From `code` to the code that was given. `undefined` where nothing has moved. Made when read. */
  readonly map: string | undefined;
  /** False for snan's own files and those of tools. */
  readonly isProgram: boolean;
  readonly standing: Standing | undefined;
}

type Whereabouts = Omit<PageSettings, "throwAtBirth" | "wasm" | "badge" | "snanFolder">;

export function pageSettings(options: Options, where: Whereabouts): PageSettings {
  const { throw: throwAtBirth = false, wasm = true, badge } = options;
  return {
    ...where,
    root: withSlashes(where.root).replace(/\/$/, ""),
    throwAtBirth,
    wasm,
    badge,
    snanFolder: SNAN_FOLDER,
  };
}

/** A module that starts the runtime, and names its hook for hot updates `beforeUpdate`. */
export function starter(options: Options, where: Whereabouts, send = ""): string {
  return `import { startInPage } from ${JSON.stringify(PAGE_RUNTIME)};
const beforeUpdate = startInPage(${JSON.stringify(pageSettings(options, where))}, ${send || "undefined"});\n`;
}

/** Goes after a module's code, so that the page's report lists only gaps in what it did load. */
export function gapNote(reason: string, subject?: string): string {
  const values = [reason, ...(subject === undefined ? [] : [subject])].map(safeLiteral);
  return `\n;typeof ${NOTE_GAP}=="function"&&${NOTE_GAP}(${values});`;
}

/** Puts a line of code first, and moves the map down with the rest. */
export function withFirstLine(
  line: string,
  { code, map }: Pick<Output, "code" | "map">,
): Pick<Output, "code" | "map"> {
  const rest = code.replace(/^#!/, "//");
  if (map === undefined) return { code: line + rest, map };
  const parsed = JSON.parse(map);
  return { code: `${line}\n${rest}`, map: JSON.stringify({ ...parsed, mappings: `;${parsed.mappings}` }) };
}

/** Gives the glob that excludes a file, `true` for a file to trace, and `false` for one that is not the program's. */
export function createChooser({ exclude = [] }: Options, root: string): (file: string) => string | boolean {
  let glob: string | undefined;
  const isTraced = createFilter({ exclude, root }, (given) => {
    glob = given;
  });
  return (file) => {
    glob = undefined;
    return !SERVER_CLIENT.test(withSlashes(file)) && (isTraced(file) || (glob ?? false));
  };
}

function lacksMap(module: Module): boolean {
  if (module.isScript || !isUsersFile(module.file) || module.inputMap()) return false;
  const source = readTextFile(module.file);
  return source !== undefined && source.trim() !== module.code.trim();
}

/** Compiles a module's markers, and traces it if that is the choice. */
export function traceForPage(module: PageModule, choice: string | boolean): Output {
  const file = withSlashes(module.file);
  const named = { ...module, file };
  const rewritten =
    choice === true ? traceThrough(openCache(process.cwd()), named) : rewriteModule(named, false);
  const { code, reason, warning } = rewritten;
  if (warning) warn(warning);
  const notes = [
    typeof choice === "string" && gapNote(EXCLUDED, choice),
    reason && gapNote(reason, file),
    choice === true &&
      code !== module.code &&
      lacksMap(module) &&
      gapNote("some files were compiled with no source map, so their places are those of the compiled code."),
  ];
  return {
    code: code + notes.filter(Boolean).join(""),
    get map(): string | undefined {
      return rewritten.map;
    },
    isProgram: choice !== false,
    standing: rewritten.standing,
  };
}

export function productionNotice(sign: string): string {
  return `trace is ignored, since this is a production build (${sign})`;
}

export function notForNode(plugin: string): Error {
  return new Error(
    `${plugin}: trace is for pages, and this bundle is for Node. Build it without trace and with a source map, then use "snan run" on it`,
  );
}
