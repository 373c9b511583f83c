import { execFileSync } from "node:child_process";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { bundle } from "../support/bundle.js";
import { engineBinary, installEngines } from "./binaries.js";
import { BROWSERS, runInBrowser } from "./browsers.js";

installEngines();

/** The command that evaluates a module's source, on each engine outside a browser. */
export const RUNTIMES = {
  Node: [process.execPath, "--input-type=module", "-e"],
  "newest Node": [engineBinary("node"), "--input-type=module", "-e"],
  Deno: [engineBinary("deno"), "eval", "--no-lock"],
  Bun: [engineBinary("bun"), "-e"],
};

export const ENGINES = [...Object.keys(RUNTIMES), ...BROWSERS];

export const QUIET_ENVIRONMENT = {
  ...process.env,
  NO_COLOR: "1",
  DENO_NO_UPDATE_CHECK: "1",
  DO_NOT_TRACK: "1",
};

/** Calls the default export of a module on an engine, and returns its JSON result. */
export async function runOn(engine, file) {
  if (BROWSERS.includes(engine)) {
    const main = bundle(`export { default } from ${JSON.stringify(file)}`, { resolveDir: dirname(file) });
    return runInBrowser(engine, { "/main.js": main });
  }
  const [command, ...flags] = RUNTIMES[engine];
  const call = (...args) =>
    execFileSync(command, args, { encoding: "utf8", cwd: dirname(file), env: QUIET_ENVIRONMENT });
  const source = `import main from "${pathToFileURL(file)}"; console.log(JSON.stringify(await main()));`;
  return {
    result: JSON.parse(
      call(...flags, source)
        .trim()
        .split("\n")
        .at(-1),
    ),
    version: call("--version"),
  };
}
