// How to get the markers compiled, on the engine that has just met one that was not.

/** A sentence, without its full stop. */
export function compileAdvice(): string {
  const { Bun, Deno, process } = globalThis as {
    Bun?: object;
    Deno?: object;
    process?: { execPath?: string };
  };
  // Bundlers give a page a stand-in for `process`, which has no path.
  const flag = Bun
    ? "Bun with --preload snan/bun"
    : Deno
      ? "Deno with --preload npm:snan/operators"
      : process?.execPath && "Node with --import snan/operators";
  return `${flag ? `Run ${flag}, add` : "Add"} snan/vite, snan/rollup, snan/esbuild, snan/webpack or snan/loader to the bundler, or run \`snan compile\` on the build`;
}
