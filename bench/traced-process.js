import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { median } from "./harness.js";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
// The measuring tool is not what is being measured.
const SNAN_RUN = [path("../dist/esm/cli/main.js"), "run", "--exclude", "**/node_modules/{benchmark,lodash}"];

export function runScript(script, { isTraced, input }) {
  return execFileSync(process.execPath, [...(isTraced ? SNAN_RUN : []), path(script)], {
    encoding: "utf8",
    stdio: "pipe",
    input,
  });
}

/** Runs a script that prints its timings, by turns plain and under `snan run`. Gives the median ratio of each. */
export function tracedOverPlain(script, { input } = {}) {
  const pairs = Array.from({ length: 3 }, () =>
    [false, true].map((isTraced) => JSON.parse(runScript(script, { isTraced, input }))),
  );
  const ratio = (name) => median(pairs.map(([plain, traced]) => traced[name] / plain[name]));
  return Object.fromEntries(Object.keys(pairs[0][0]).map((name) => [name, ratio(name)]));
}
