import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { root } from "./bundle.js";
import { run, scratchFolder } from "./process.js";

export const CLI = join(root, "dist/esm/cli/main.js");

export function snan(args, { node = process.execPath, ...options } = {}) {
  return run(node, [CLI, ...args], options);
}

/** `snan run`, with the origins that `--json` wrote. */
export function traceRun(args, options) {
  const json = join(scratchFolder(), "origins.json");
  const result = snan(["run", "--json", json, ...args], options);
  return {
    ...result,
    origins: existsSync(json) ? JSON.parse(readFileSync(json, "utf8")).origins : undefined,
  };
}

/** A folder inside the checkout, where `snan` and the development dependencies resolve. */
export function projectFolder(files) {
  return scratchFolder(files, join(root, "build"));
}

/** Checks a report against a program's `// SAYS` and `// NEVER SAYS` comments. */
export function expectSaid(report, program) {
  const said = report.replace(/^[ >]*\d* \|.*/gm, "");
  for (const [, never, text] of program.matchAll(/\/\/ (NEVER )?SAYS (.*)/g))
    (never ? expect(said).not : expect(said)).toContain(text);
}
