import { readFile } from "node:fs/promises";
import { extname } from "node:path";
import { CompileError } from "../../operators/compile.js";
import { composeMaps, inlineMapComment } from "../../rewrite/compose.js";
import { moduleOnDisk } from "../node/source-maps.js";
import { rewriteModule } from "../rewrite-module.js";
import { checkOptions, type Options } from "./options.js";

export type { Options };

/** Only the part of esbuild that is used, so that it is no dependency. */
interface Build {
  readonly initialOptions: { loader?: Record<string, string> };
  onLoad(
    options: { filter: RegExp; namespace: string },
    load: (args: { path: string; with?: { type?: string } }) => Promise<object | undefined>,
  ): void;
}

function loaderFor(file: string, { initialOptions }: Build): string {
  const extension = extname(file);
  return initialOptions.loader?.[extension] ?? extension.replace(/^\.[cm]?/, "");
}

async function load(file: string, loader: string): Promise<object | undefined> {
  const code = await readFile(file, "utf8");
  const module = moduleOnDisk(code, file);
  try {
    const result = rewriteModule(module, false);
    if (result.code === code) return undefined;
    return {
      loader,
      contents: result.code + inlineMapComment(composeMaps(result.map as string, module.inputMap(), code)),
    };
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    const location = { file: error.file, line: error.line, column: error.column - 1 };
    return { errors: [{ text: error.reason, location }] };
  }
}

/** Compiles `checked.operators()` and `deferring.operators()` in an esbuild build. */
export default function snan(options: Options = {}): { name: string; setup(build: unknown): void } {
  checkOptions(options, "snan/esbuild");
  return {
    name: "snan",
    setup(given) {
      const build = given as Build;
      build.onLoad({ filter: /\.[cm]?[jt]sx?$/, namespace: "file" }, async ({ path, with: attributes }) => {
        const loader = loaderFor(path, build);
        return /^[jt]sx?$/.test(loader) && !attributes?.type ? load(path, loader) : undefined;
      });
    },
  };
}
