// Chooses the files to trace.

import { relative, resolve } from "node:path";
import type Picomatch from "picomatch";
import { isNextsOwn } from "./tools.js";
import "./folder.js";
import { isSnanFile } from "../../trace/model/owners.js";
import { requirePrivately } from "./private-require.js";
import { isToolFile, withSlashes } from "./tools.js";

export const EXCLUDED = "it was excluded";

interface Selection {
  readonly exclude: readonly string[];
  /** What relative globs start from. */
  readonly root: string;
}

/** Finds the glob that excludes a file. It may name a file or a folder, by its whole path or from the root. */
function createExcluder({ exclude, root }: Selection): (file: string) => string | undefined {
  const matchers = exclude.map((given) => {
    const name = withSlashes(given).replace(/\/$/, "");
    const glob = name.includes("/") ? name : `**/${name}`;
    const picomatch = requirePrivately<typeof Picomatch>("picomatch", import.meta.url);
    const matches = picomatch([glob, `${glob}/**`], { dot: true });
    // A path may have brackets, which a glob would read as a pattern.
    const path = `${withSlashes(resolve(root, given))}/`;
    return (file: string) => matches(file) || `${file}/`.startsWith(path);
  });
  return (file) =>
    exclude.find((_, i) => matchers[i](withSlashes(file)) || matchers[i](withSlashes(relative(root, file))));
}

/** `onExcluded` hears the glob by which the user left a file out. */
export function createFilter(
  settings: Selection,
  onExcluded?: (glob: string) => void,
): (file: string) => boolean {
  const excluder = createExcluder(settings);
  return (file) => {
    if (isSnanFile(file) || isToolFile(file) || isNextsOwn(file)) return false;
    const glob = excluder(file);
    if (glob !== undefined) onExcluded?.(glob);
    return glob === undefined;
  };
}
