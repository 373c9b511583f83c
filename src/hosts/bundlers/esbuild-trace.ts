// Adds the tracer's runtime to an esbuild build, and turns TypeScript and JSX into JavaScript to trace.
import { dirname, extname, resolve } from "node:path";
import type { PageSettings } from "../page/settings.js";
import { withSlashes } from "../shared/tools.js";
import type { Build, BuildOptions } from "./esbuild-build.js";
import type { Options } from "./options.js";
import { notForNode, PAGE_RUNTIME, productionNotice, starter } from "./tracer.js";

const STARTER = "snan:start";
const INHERITED =
  "absWorkingDir tsconfig tsconfigRaw jsx jsxDev jsxFactory jsxFragment jsxImportSource jsxSideEffects keepNames";

function signOfProduction({ define, minify }: BuildOptions): string | undefined {
  const defined = define?.["process.env.NODE_ENV"];
  if (defined !== undefined)
    return /^.production.$/.test(defined) ? 'it defines NODE_ENV as "production"' : undefined;
  if (minify) return "minify is on";
  return process.env.NODE_ENV === "production" ? 'NODE_ENV is "production"' : undefined;
}

function gapsOf({ external = [], packages, plugins = [], stdin }: BuildOptions): PageSettings["gaps"] {
  const outside = [
    ...external.filter((name) => !name.startsWith("*.")),
    ...(packages === "external" ? ["each package"] : []),
  ];
  return [
    ...outside.map((subject) => ({ subject, reason: "it is not in the bundle" })),
    ...(stdin ? [{ subject: "stdin", reason: "esbuild shows it to no plugin" }] : []),
    ...plugins
      .filter(({ name }) => name !== "snan")
      .map(({ name }) => ({
        subject: `any code that ${name} loads`,
        reason: "esbuild gives a file to one plugin only",
      })),
  ];
}

/** Returns whether the build is to be traced. */
export function addRuntime(build: Build, options: Options, root: string): boolean {
  const config = build.initialOptions;
  const sign = signOfProduction(config);
  if (sign) {
    build.onStart(() => ({ warnings: [{ text: productionNotice(sign) }] }));
    return false;
  }
  if (config.platform === "node") throw notForNode("snan/esbuild");
  if (!config.bundle) throw new Error("snan/esbuild: trace needs bundle: true, to add its runtime");
  config.sourcemap ??= "inline";
  config.inject = [STARTER, ...(config.inject ?? [])];
  const folder = withSlashes(resolve(root, config.outdir ?? dirname(config.outfile ?? ".")));
  const output = { folder, isNested: config.outdir !== undefined };
  build.onResolve({ filter: /^snan:start$/ }, () => ({ path: "start", namespace: "snan" }));
  build.onLoad({ filter: /^start$/, namespace: "snan" }, () => ({
    contents: starter(options, { root, output, gaps: gapsOf(config) }),
    resolveDir: dirname(PAGE_RUNTIME),
  }));
  return true;
}

/** TypeScript or JSX as JavaScript with an inline map. Unlike `transform`, a build finds the file's tsconfig.json. */
export async function toJavaScript(build: Build, file: string, loader: string): Promise<string> {
  const inherited = INHERITED.split(" ").map((name) => [name, Reflect.get(build.initialOptions, name)]);
  const { outputFiles } = await build.esbuild.build({
    ...Object.fromEntries(inherited),
    entryPoints: [file],
    loader: { [extname(file)]: loader },
    // Beside the file, so that the map's sources start from there. Nothing is written.
    outfile: `${file}.out.js`,
    write: false,
    sourcemap: "inline",
    define: { "process.env.NODE_ENV": "process.env.NODE_ENV" },
    supported: { decorators: false, using: false },
    logLevel: "silent",
  });
  return outputFiles[0].text;
}
