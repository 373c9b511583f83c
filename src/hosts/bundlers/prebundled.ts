// Applies `exclude` to parts of a file, since Vite joins dependencies into shared files.

import { EXCLUDED } from "../shared/file-filter.js";
import type { PageModule } from "./page-module.js";
import { gapNote, type Output, traceForPage } from "./tracer.js";

/** Traces a joined file but for the parts that came from excluded files, and notes those as gaps. */
export function traceWithoutExcluded(module: PageModule, choose: (file: string) => string | boolean): Output {
  const choices = new Map<string, string | boolean>();
  const tracesSource = (file: string): boolean => {
    if (!choices.has(file)) choices.set(file, choose(file));
    return choices.get(file) === true;
  };
  const traced = traceForPage({ ...module, tracesSource }, true);
  const globs = new Set([...choices.values()].filter((choice) => typeof choice === "string"));
  return Object.assign(traced, {
    code: traced.code + [...globs].map((glob) => gapNote(EXCLUDED, glob)).join(""),
  });
}
