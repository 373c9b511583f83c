// `bun --preload snan/bun`: compiles the markers as code loads.
import { readTextFile } from "../shared/source-maps.js";
import { warn } from "../shared/stderr.js";
import { compileFile } from "./compile-file.js";

// Only the parts of Bun that are used, so that its types are no dependency.

interface Build {
  onLoad(options: { filter: RegExp }, load: (args: { path: string }) => object | undefined): void;
}

interface Runtime {
  readonly version: string;
  readonly semver: { order(a: string, b: string): number };
  plugin(plugin: { name: string; setup(build: Build): void }): void;
}

/** Before it, a plugin cannot leave a file to Bun, and what it hands back unchanged does not load as before. */
const OLDEST_BUN = "1.5.0-0";
const QUERY = /(?<=\.[cm]?[jt]sx?)\?.*/;

function setup(build: Build): void {
  build.onLoad({ filter: /\.[cm]?[jt]sx?(\?.*)?$/ }, ({ path }) => {
    const file = path.replace(QUERY, "");
    const contents = compileFile(readTextFile(file) ?? "", file);
    if (contents === undefined) return undefined;
    // A query hides the extension, by which Bun would choose.
    return file === path ? { contents } : { contents, loader: file.match(/tsx?$/)?.[0] ?? "jsx" };
  });
}

const { Bun } = globalThis as { Bun?: Runtime };
if (!Bun) throw new Error("snan/bun is for Bun. On Node and Deno, preload snan/operators");
if (Bun.semver.order(Bun.version, OLDEST_BUN) >= 0) Bun.plugin({ name: "snan", setup });
else
  warn(
    `no marker is compiled on Bun ${Bun.version}. Upgrade to 1.5, or run \`snan compile\` on the built files`,
  );
