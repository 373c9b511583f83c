// This is `snan/esbuild`, the plugin that compiles the markers, and traces if asked.
import { readFile } from "node:fs/promises";
import { extname } from "node:path";
import { CompileError } from "../../markers/compile.js";
import { composeMaps, inlineMapComment } from "../../rewrite/compose.js";
import { settingsFiles } from "../shared/manifests.js";
import { moduleOnDisk } from "../shared/source-maps.js";
import { BuildStandings } from "../shared/standing.js";
import type { Build } from "./esbuild-build.js";
import { addRuntime, toJavaScript } from "./esbuild-trace.js";
import { checkOptions, type Options } from "./options.js";
import { createChooser, traceForPage } from "./tracer.js";

export type { Options };

function loaderFor(file: string, { initialOptions }: Build): string {
  const extension = extname(file);
  return initialOptions.loader?.[extension] ?? extension.replace(/^\.[cm]?/, "");
}

async function load(
  build: Build,
  file: string,
  loader: string,
  choice: string | boolean,
  standings: BuildStandings,
): Promise<object | undefined> {
  const isCompiled = choice === true && loader !== "js";
  try {
    const code = await (isCompiled ? toJavaScript(build, file, loader) : readFile(file, "utf8"));
    const module = { ...moduleOnDisk(code, file), isMinified: build.initialOptions.minify };
    const result = traceForPage(module, choice);
    standings.note(result.standing, file);
    if (result.code === code) return undefined;
    const map = result.map ? inlineMapComment(composeMaps(result.map, module.inputMap(), code)) : "";
    // Under `jsx: "preserve"`, what was compiled still holds JSX.
    return { loader: isCompiled ? "jsx" : loader, contents: result.code + map };
  } catch (error) {
    if (error instanceof Error && "errors" in error) return { errors: error.errors };
    if (!(error instanceof CompileError)) throw error;
    const location = { file: error.file, line: error.line, column: error.column - 1 };
    return { errors: [{ text: error.reason, location }] };
  }
}

/** Compiles `checked.operators()` and `deferring.operators()` in an esbuild build, and traces it if asked. */
export default function snan(options: Options = {}): { name: string; setup(build: unknown): void } {
  checkOptions(options, "snan/esbuild");
  return {
    name: "snan",
    setup(given) {
      const build = given as Build;
      const root = build.initialOptions.absWorkingDir ?? process.cwd();
      const traces = options.trace === true && addRuntime(build, options, root);
      const choose = createChooser(options, root);
      const standings = new BuildStandings();
      build.onEnd(() => ({ errors: standings.complaint ? [{ text: standings.complaint }] : [] }));
      build.onLoad({ filter: /\.[cm]?[jt]sx?$/, namespace: "file" }, async ({ path, with: attributes }) => {
        const loader = loaderFor(path, build);
        if (!/^[jt]sx?$/.test(loader) || attributes?.type) return undefined;
        return {
          ...(await load(build, path, loader, traces && choose(path), standings)),
          watchFiles: settingsFiles(path),
        };
      });
    },
  };
}
