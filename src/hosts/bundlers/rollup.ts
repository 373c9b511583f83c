import { rewriteModule } from "../rewrite-module.js";
import { checkOptions, type Options } from "./options.js";
import { rollupModule, type TransformContext } from "./rollup-module.js";

export type { Options };

/** Compiles `checked.operators()` and `deferring.operators()` in a Rollup or Rolldown build. */
export default function snan(options: Options = {}): { readonly name: string } {
  checkOptions(options, "snan/rollup");
  const plugin = {
    name: "snan",
    transform: {
      // After TypeScript, JSX and the like have become JavaScript, wherever it stands in the list.
      order: "post",
      handler(this: TransformContext, code: string, id: string): object | undefined {
        const module = rollupModule(this, code, id);
        const result = module && rewriteModule(module, false);
        return result && result.code !== code ? { code: result.code, map: result.map } : undefined;
      },
    },
  };
  return plugin;
}
