import { join } from "node:path";
import { build } from "esbuild";
import snan from "snan/esbuild";
import { root } from "../support/bundle.js";
import { projectFolder } from "../support/trace.js";

/** The behaviour suite as one file, with its markers compiled. It still imports `snan`. */
export async function compiledSuite() {
  const outfile = join(projectFolder(), "suite.js");
  const entryPoints = [join(root, "test/engines/suite/index.js")];
  await build({ entryPoints, outfile, bundle: true, format: "esm", packages: "external", plugins: [snan()] });
  return outfile;
}
