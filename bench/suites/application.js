// What the setting adds to a React application that defers nothing, as Vite builds it, gzipped.
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import snan from "snan/vite";
import { build } from "vite";
import { root } from "../../test/support/bundle.js";
import { writeFiles } from "../../test/support/process.js";
import { installTools, TOOLS } from "../../test/support/tools.js";
import { APP } from "../app.js";
import { heading, report } from "../harness.js";

const KB = 1000;
/** Each may add so many KB, and this share of the application's own code. */
const SETTINGS = [
  [{}, 9, 0.1],
  [{ strict: true }, 9, 0.1],
  [{ strict: "all", carrier: "boxed" }, 11, 0.2],
];

installTools();
const folder = writeFiles(mkdtempSync(join(tmpdir(), "snan-app-")), APP);

async function sizeUnder(field, external = []) {
  writeFiles(folder, {
    "package.json": JSON.stringify({ type: "module", snan: field && { uses: ["src/**"], ...field } }),
  });
  const options = { write: false, modulePreload: false, rollupOptions: { external } };
  const { output } = await build({ root: folder, logLevel: "warn", plugins: [snan()], build: options });
  return gzipSync(output.map(({ code = "" }) => code).join("")).length / KB;
}

try {
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules/snan"));
  for (const name of ["react", "react-dom"])
    symlinkSync(join(TOOLS, name), join(folder, "node_modules", name));
  const [bare, own] = [await sizeUnder(undefined), await sizeUnder(undefined, [/^react/])];
  heading(
    `A React application of ${Object.keys(APP).length} files: ${bare} KB, of which ${own} KB are its own`,
  );
  for (const [field, fixed, share] of SETTINGS) {
    const atMost = Number((fixed + share * own).toFixed(2));
    report(`growth under ${JSON.stringify(field)}`, (await sizeUnder(field)) - bare, { unit: "KB", atMost });
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
