// How much larger gl-matrix gets, minified and gzipped, with every file under a marker. The `snan` entry is left
// out, since a program pays for it once however much is marked.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { root } from "../../test/support/bundle.js";
import { heading, report } from "../harness.js";
import { compileUnder, MARKERS } from "../markers.js";

const TARGETS = { uses: { atMost: 1.5 }, boxed: { atMost: 2.2 }, strict: { atMost: 1.8 } };
const OUTPUTS = { "full output": false, "compact output": true };

async function gzippedSize(compile) {
  const load = ({ path }) => ({ contents: compile(readFileSync(path, "utf8"), basename(path)) });
  const { outputFiles } = await build({
    entryPoints: [join(root, "node_modules/gl-matrix/esm/index.js")],
    bundle: true,
    minify: true,
    format: "esm",
    external: ["snan"],
    write: false,
    plugins: [{ name: "mark", setup: ({ onLoad }) => onLoad({ filter: /\.js$/ }, load) }],
  });
  return gzipSync(outputFiles[0].contents).length;
}

const bare = await gzippedSize((source) => source);
heading(`gl-matrix under each marker, minified and gzipped, over the bare code's ${bare} bytes`);
for (const [name, marker] of Object.entries(MARKERS)) {
  for (const [output, isMinified] of Object.entries(OUTPUTS)) {
    const size = await gzippedSize((source, file) => compileUnder(marker, source, file, { isMinified }));
    report(`${marker}, ${output}`, size / bare, TARGETS[name]);
  }
}
