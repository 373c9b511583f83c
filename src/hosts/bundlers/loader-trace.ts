// How `snan/loader` traces one of the browser's modules, and makes it start the page's runtime.

import { dirname, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { encodedMap } from "@jridgewell/trace-mapping";
import { hashName } from "../../core/registry/tags.js";
import { parseAnyDialect } from "../../rewrite/dialects.js";
import type { Module } from "../../rewrite/locator.js";
import { unusedPrefix } from "../../rewrite/walker.js";
import { safeLiteral } from "../../trace/js/fences.js";
import { joinPagesToRun } from "../node/reporting/pages.js";
import type { PageSettings } from "../page/settings.js";
import { EXCLUDED } from "../shared/file-filter.js";
import { withSlashes } from "../shared/tools.js";
import type { Options } from "./options.js";
import { createChooser, type Output, pageSettings, traceForPage } from "./tracer.js";

export const OUT_OF_REACH =
  "snan/loader traces only the browser's files that its rule matches. Other files and Next's own code run untraced, and so does code on the server unless \"snan run\" starts it.";

const PAGE_ENTRY = fileURLToPath(new URL("loader-page.js", import.meta.url));

/** The bundlers' own code, and what the runtime itself imports, which cannot wait for it. */
const MACHINERY = /\/node_modules\/(?:@rspack|@swc\/helpers|@jridgewell|meriyah)\//;

const choosers = new Map<string, ReturnType<typeof createChooser>>();

function choiceFor(file: string, options: Options, root: string): string | boolean {
  const key = JSON.stringify([options.exclude, root]);
  const chooser = choosers.get(key) ?? createChooser(options, root);
  choosers.set(key, chooser);
  return !MACHINERY.test(withSlashes(file)) && chooser(file);
}

function settingsOf(options: Options, root: string): PageSettings {
  const { exclude = [] } = options;
  // An excluded file may run before any traced one, when there is no runtime to tell.
  const gaps = [{ reason: OUT_OF_REACH }, ...exclude.map((subject) => ({ reason: EXCLUDED, subject }))];
  return pageSettings(options, { root, gaps, secret: joinPagesToRun() });
}

/** `mustImport` is for a file that the bundler takes for an ES module, whatever it holds. */
export function traceInLoader(module: Module, options: Options, root: string, mustImport: boolean): Output {
  const { code, file } = module;
  const prelude = (isEsm: boolean): string => {
    // Turbopack takes no absolute path, and a package may not be able to resolve snan by name.
    const request = safeLiteral(`./${withSlashes(relative(dirname(file), PAGE_ENTRY))}`);
    const settings = safeLiteral(JSON.stringify(settingsOf(options, root)));
    const values = `(JSON.parse(${settings}),${safeLiteral(file)},${hashName(code, 0)});`;
    const name = unusedPrefix(code, "$snan");
    return isEsm || mustImport
      ? `import{enter as ${name}}from${request};${name}${values}`
      : `require(${request}).enter${values}`;
  };
  // The cache's key covers `rawInputMap`, and must cover the prelude.
  const rawInputMap = (): object => {
    const map = module.inputMap();
    return [map && [encodedMap(map), map.resolvedSources], prelude(false)];
  };
  const uncompiled = { ...module, parse: parseAnyDialect, prelude, rawInputMap };
  return traceForPage(uncompiled, choiceFor(file, options, root));
}
