import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** Bundles source text for a browser, as a user's bundler would. */
export function bundle(contents, options = {}) {
  const { resolveDir = root, ...rest } = options;
  return buildSync({ stdin: { contents, resolveDir }, bundle: true, format: "esm", write: false, ...rest })
    .outputFiles[0].text;
}

/** What a program pays for one export of `snan`. */
export function bundledSize(name) {
  return gzipSync(bundle(`export { ${name} } from "snan"`, { minify: true })).length;
}
