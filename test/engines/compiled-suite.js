import { join } from "node:path";
import { build } from "esbuild";
import snan from "snan/esbuild";
import { root } from "../support/bundle.js";
import { projectFolder } from "../support/trace.js";

/** A module and its imports as one file, with its markers compiled. It still imports `snan`. */
export async function compiledModule(entry) {
  const outfile = join(projectFolder(), "suite.js");
  const entryPoints = [entry];
  await build({ entryPoints, outfile, bundle: true, format: "esm", packages: "external", plugins: [snan()] });
  return outfile;
}

export function compiledSuite() {
  return compiledModule(join(root, "test/engines/suite/index.js"));
}
