import { fileURLToPath } from "node:url";
import { checkOptions, type Options } from "./options.js";

export type { Options };

/** Only the part of webpack that is used, so that it is no dependency. */
interface Compiler {
  readonly options: { module: { rules: unknown[] } };
}

const LOADER = fileURLToPath(new URL("webpack-loader.js", import.meta.url));

/** Compiles `checked.operators()` and `deferring.operators()` in a webpack build. */
export default function snan(options: Options = {}): { apply(compiler: unknown): void } {
  checkOptions(options, "snan/webpack");
  return {
    apply(compiler) {
      (compiler as Compiler).options.module.rules.push({
        test: /\.([cm]?[jt]sx?|vue|svelte|mdx)$/,
        // After TypeScript, JSX and the like have become JavaScript.
        enforce: "post",
        loader: LOADER,
      });
    },
  };
}
