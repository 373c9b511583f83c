// Vite joins dependencies into shared files, so `exclude` has to apply to parts of one.
import { resolve } from "node:path";
import { SIGNATURE, withoutEdits } from "../../trace/js/fences.js";
import { EXCLUDED, gapNote } from "./tracer.js";

/** Rolldown and esbuild each put such a comment above a module. */
const HEADING = /^\/\/(?:#region)? (\S*node_modules\/\S+)$/m;
const BOUNDARY = /^(?=\/\/#(?:end)?region\b|\/\/ \S+\.\w+$)/m;

/** Takes the tracer's edits back out of the modules that the user excluded. */
export function withoutExcluded(
  code: string,
  root: string,
  choose: (file: string) => string | boolean,
): string {
  const signature = code.lastIndexOf(`\n${SIGNATURE}`);
  if (signature < 0) return code;
  const end = code.lastIndexOf("\n", signature - 1);
  const globs = new Set<string>();
  const parts = code
    .slice(0, end)
    .split(BOUNDARY)
    .map((part) => {
      const path = part.split("\n", 1)[0].match(HEADING)?.[1];
      const choice = path !== undefined && choose(resolve(root, path));
      if (typeof choice !== "string") return part;
      globs.add(choice);
      return withoutEdits(part);
    });
  return parts.join("") + code.slice(end) + [...globs].map((glob) => gapNote(EXCLUDED, glob)).join("");
}
