// What the tests of Bun, Deno and the loader share.
import { filesOfRecipe } from "./doc-blocks.js";

/** Debian keeps the packages of emcc where only its own Node looks, and AssemblyScript's `wasm-opt` breaks it. */
export const FOR_EMCC = {
  NODE_PATH: "/usr/share/nodejs",
  PATH: process.env.PATH.replace(/[^:]*node_modules\/\.bin:/g, ""),
};

/** An environment in which no tool reports its use or looks for an update. */
export const OFFLINE = {
  PATH: process.env.PATH,
  HOME: process.env.HOME,
  NO_COLOR: "1",
  DO_NOT_TRACK: "1",
  DENO_NO_UPDATE_CHECK: "1",
  NEXT_TELEMETRY_DISABLED: "1",
};

/** Builds src/main.ts into out/main.js. `rule` adds to the rule for snan/loader. */
export function rspackScript(rule, mode = "production") {
  return `import { rspack } from "@rspack/core";
    rspack({ mode: "${mode}", entry: "./src/main.ts", devtool: "source-map", output: { path: process.cwd() + "/out" },
      resolve: { extensionAlias: { ".js": [".ts", ".js"] } },
      module: { rules: [
        { test: /\\.ts$/, loader: "builtin:swc-loader", options: { jsc: { target: "es2022", parser: { syntax: "typescript" } } } },
        { test: /\\.[cm]?[jt]sx?$/, loader: "snan/loader", ...${JSON.stringify(rule)} },
      ] } },
      (error, stats) => { if (error || stats.hasErrors()) { console.error(error ?? stats.toString()); process.exitCode = 1; } });`;
}

/** The documented configuration, for both bundlers. */
export const NEXT_PROJECT = {
  "package.json": '{ "type": "module" }',
  "with-loader.js": filesOfRecipe("Next")["next.config.js"],
  "with-plugin.js": filesOfRecipe("Next with webpack")["next.config.js"],
  // The root must hold the tools, which are linked from the checkout.
  "next.config.js": `import withLoader from "./with-loader.js"; import withPlugin from "./with-plugin.js";
    export default { agentRules: false, typescript: { ignoreBuildErrors: true }, experimental: { agentUpgrade: false },
      ...withPlugin, turbopack: { root: "/", ...withLoader.turbopack } };`,
  "app/layout.jsx": "export default ({ children }) => <html><body>{children}</body></html>;",
};
