// This is `snan/rollup`, the plugin that compiles the markers, and traces if asked.
import { isAbsolute, resolve } from "node:path";
import { BuildStandings } from "../shared/standing.js";
import { withSlashes } from "../shared/tools.js";
import { checkOptions, type Options } from "./options.js";
import { rollupModule, type TransformContext } from "./rollup-module.js";
import { createChooser, PAGE_RUNTIME, productionNotice, starter, traceForPage } from "./tracer.js";

export type { Options };

const STARTER = "\0snan:start";

interface OutputOptions {
  readonly sourcemap?: unknown;
  readonly sourcemapPathTransform?: unknown;
}

function signOfProduction(minifier: string | undefined): string | undefined {
  const variable = ["NODE_ENV", "BUILD"].find((name) => process.env[name] === "production");
  if (variable) return `${variable} is "production"`;
  return minifier && `it has the plugin ${minifier}`;
}

/** Compiles `checked.operators()` and `deferring.operators()` in a Rollup or Rolldown build, and traces it if asked. */
export default function snan(options: Options = {}): { readonly name: string } {
  checkOptions(options, "snan/rollup");
  const root = process.cwd();
  const choose = createChooser(options, root);
  const standings = new BuildStandings();
  let traces = false;
  let isMinified = false;
  const plugin = {
    name: "snan",

    buildStart(this: { warn(text: string): void }, input: { plugins?: { name: string }[] }): void {
      const minifier = input.plugins?.find(({ name }) => /terser|uglify|minify/.test(name))?.name;
      isMinified = minifier !== undefined;
      const sign = options.trace && signOfProduction(minifier);
      if (sign) this.warn(productionNotice(sign));
      traces = options.trace === true && !sign;
    },

    buildEnd(this: { error(text: string): void }, error?: Error): void {
      const { complaint } = standings;
      if (complaint && !error) this.error(complaint);
    },

    resolveId: {
      order: "pre",
      handler: (id: string) =>
        id === STARTER || id === PAGE_RUNTIME ? { id, moduleSideEffects: true } : null,
    },

    load: (id: string) => (id === STARTER ? starter(options, { root }) : null),

    // The page reads stacks and code frames from the map, and does not know where the output was written.
    outputOptions: (output: OutputOptions) =>
      traces
        ? {
            ...output,
            sourcemap: output.sourcemap ?? "inline",
            sourcemapPathTransform:
              output.sourcemapPathTransform ??
              ((source: string, map: string) => withSlashes(resolve(map, "..", source))),
          }
        : null,

    transform: {
      // After TypeScript, JSX and the like have become JavaScript, wherever it stands in the list.
      order: "post",
      handler(this: TransformContext, code: string, id: string): object | undefined {
        const module = rollupModule(this, code, id);
        if (!module) return undefined;
        const result = traceForPage(
          { ...module, isMinified },
          traces && isAbsolute(module.file) && choose(module.file),
        );
        standings.note(result.standing, id);
        // Each module imports the runtime, so that it comes first however the chunks are split.
        const output = result.code + (result.isProgram ? `\n;import ${JSON.stringify(STARTER)};` : "");
        return output === code ? undefined : { code: output, map: result.map ?? null };
      },
    },
  };
  return plugin;
}
