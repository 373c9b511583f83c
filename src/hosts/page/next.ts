// Next's dev server runs some modules through `eval`. Their text cannot be fetched, but it gives their maps.

const FROM_WEBPACK = /^webpack-internal:/;
/** Turbopack names a hot update after the chunk that first held the module. That chunk's map does not fit it. */
const FROM_TURBOPACK = /^https?:.*?\/_next(\/static\/.*\.js\?id=.*)$/;
const OUTPUT_FOLDER = ".next/dev";

/** Where the newest map of such a module is served. `undefined` for any other script. */
export function evaluatedMapUrl(url: string, root: string): string | undefined {
  const update = url.match(FROM_TURBOPACK)?.[1];
  if (update === undefined && !FROM_WEBPACK.test(url)) return undefined;
  const name = update ? `file:///${encodeURI(root.replace(/^\//, ""))}/${OUTPUT_FOLDER}${update}` : url;
  return `${globalThis.location?.origin}/__nextjs_source-map?filename=${encodeURIComponent(name)}`;
}

/** In those maps, webpack's source is a path from the root, followed by the name of its layer. */
export function evaluatedSource(name: string): string {
  return name.replace(/^webpack:\/\/(_N_E\/)?/, "").replace(/\|[\w-]+$/, "");
}
