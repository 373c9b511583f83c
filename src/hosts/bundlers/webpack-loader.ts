// This is the loader through which the webpack plugin rewrites each module.

import { composeMaps } from "../../rewrite/compose.js";
import { type SourceMapInput, soundSourceMap } from "../../rewrite/source-map.js";
import { joinPagesToRun } from "../node/reporting/pages.js";
import { settingsFiles } from "../shared/manifests.js";
import { isScript } from "../shared/scripts.js";
import { readTextFile, sourceMapOf } from "../shared/source-maps.js";
import { withSlashes } from "../shared/tools.js";
import { createChooser, starter, traceForPage, withFirstLine } from "./tracer.js";
import { type BuildInfo, type Job, type LoaderOptions, NEXT_UNTRACED, STARTER } from "./webpack-job.js";

interface LoaderContext {
  readonly resourcePath: string;
  readonly resourceQuery: string;
  getOptions(): LoaderOptions;
  readonly _compiler?: { isChild(): boolean };
  readonly sourceMap?: boolean;
  readonly _module?: { readonly type: string; readonly buildInfo: BuildInfo };
  addDependency(file: string): void;
  cacheable(isCacheable: boolean): void;
  callback(error: null, source: Buffer | string, map?: unknown, meta?: unknown): void;
}

const ON_HOT_UPDATE = `if (import.meta.webpackHot)
  import.meta.webpackHot.addStatusHandler((status) => { if (status === "dispose") beforeUpdate(); });`;

const choosers = new Map<string, ReturnType<typeof createChooser>>();

function chooserFor({ options, root }: Job): ReturnType<typeof createChooser> {
  const key = JSON.stringify([options.exclude, root]);
  const chooser = choosers.get(key) ?? createChooser(options, root);
  choosers.set(key, chooser);
  return chooser;
}

/** An import would turn a CommonJS file into an ES module. */
function startOf(code: string, type: string | undefined): string {
  const request = JSON.stringify(STARTER);
  if (type === "javascript/esm" || /^\s*(import\s*[\s{*"']|export[\s{*])/m.test(code))
    return `import ${request};`;
  return `${/^\s*["']use strict["']/m.test(code) ? '"use strict";' : ""}require(${request});`;
}

/** So that a file which is bundled as an asset keeps its bytes. */
export const raw = true;

export default function load(
  this: LoaderContext,
  source: Buffer,
  map?: SourceMapInput,
  meta?: unknown,
): void {
  const file = this.resourcePath;
  // A child compiler's output, such as an HTML template, runs during the build.
  const job = this._compiler?.isChild() ? undefined : this.getOptions().job;
  if (job && withSlashes(file) + this.resourceQuery === STARTER) {
    // The secret is that of one run.
    this.cacheable(false);
    const gaps = job.isNext ? [{ reason: NEXT_UNTRACED }] : undefined;
    this.callback(
      null,
      starter(job.options, { root: job.root, gaps, secret: joinPagesToRun() }) + ON_HOT_UPDATE,
    );
    return;
  }
  const isCode = isScript(file, this.resourceQuery) && this._module?.type.startsWith("javascript") !== false;
  const code = isCode ? source.toString() : "";
  const inputMap = (): ReturnType<typeof soundSourceMap> | undefined =>
    map ? soundSourceMap(map, file) : job && sourceMapOf(code, file);
  const choice = isCode && job !== undefined && chooserFor(job)(file);
  for (const path of settingsFiles(file)) this.addDependency(path);
  const { isMinified } = this.getOptions();
  const traced = traceForPage({ code, file, isMinified, inputMap, readSource: readTextFile }, choice);
  if (isCode && this._module) this._module.buildInfo.snanStanding = traced.standing;
  const result = isCode && job?.isWorker ? withFirstLine(startOf(code, this._module?.type), traced) : traced;
  if (result.code === code) this.callback(null, source, map, meta);
  else if (result.map === undefined) this.callback(null, result.code, map);
  else
    this.callback(
      null,
      result.code,
      this.sourceMap ? JSON.parse(composeMaps(result.map, inputMap(), code)) : undefined,
    );
}
