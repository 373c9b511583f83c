// Runs `snan compile`, which compiles the markers of JavaScript files in place.
// Every file is compiled before any is written, so that a fault leaves the build as it was.
import {
  chmodSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import remapping from "@jridgewell/remapping";
import { encodedMap } from "@jridgewell/trace-mapping";
import { moduleOnDisk, readMapText, readTextFile, sourceMapOf } from "../hosts/shared/source-maps.js";
import { usesSettingOf } from "../hosts/shared/uses-setting.js";
import { type Compiled, CompileError, compileOperators } from "../markers/compile.js";
import { SIGNATURE } from "../markers/inlined.js";
import { findLeftover } from "../markers/leftovers.js";
import { isCompiledAlready } from "../markers/setting.js";
import { inlineMapComment } from "../rewrite/compose.js";
import { Lines } from "../rewrite/lines.js";
import { Locator, type Module } from "../rewrite/locator.js";
import { mapReferenceOf } from "../rewrite/map-reference.js";
import { readSourceMap } from "../rewrite/source-map.js";
import { counted, printable } from "../trace/report/text.js";
import { parseOptions, UsageError } from "./usage.js";

export const HELP = `Usage: snan compile PATH...

Compiles markers such as checked.operators() in JavaScript files, in place, with their source maps.
It also marks the files that the "uses" setting of package.json names, or that were built from those.
A folder is searched for .js, .mjs, .cjs and .jsx files, apart from its node_modules. Running it twice is harmless.
`;

const JAVASCRIPT = /\.([cm]?js|jsx)$/;
const RELATIVE_IMPORT = /\b(?:from|require\()\s*["'`](\.\.?\/[^"'`\n]+\.[cm]?js)["'`]/g;
const BEFORE_BUNDLING = "compile the files before they are bundled, or add snan's plugin to the bundler";

function filesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return entry.name === "node_modules" ? [] : filesIn(path);
    return entry.isFile() && JAVASCRIPT.test(entry.name) ? [path] : [];
  });
}

function filesAt(path: string): string[] {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new UsageError(`cannot find ${path}`);
  if (stats.isDirectory()) return filesIn(realpathSync(path));
  if (stats.isFile() && JAVASCRIPT.test(path)) return [realpathSync(path)];
  throw new UsageError(`${path} is not JavaScript; compile works on what tsc has written`);
}

/** The file's own map, moved by the edit. Its sources keep their spelling, so the build can still be moved. */
function movedMap(edits: string, text: string): string {
  const { file, sourceRoot, sources, sections, mappings, names, sourcesContent, ...rest } = JSON.parse(text);
  const flat = { ...encodedMap(readSourceMap(text, "")), sourceRoot: undefined };
  const spelled: unknown[] = sources ?? flat.sources;
  const numbered = { ...flat, sources: spelled.map((_, index) => String(index)) };
  const moved = remapping([edits, numbered as never], () => null);
  const used = moved.sources.map((index) => spelled[Number(index)]);
  return printable(JSON.stringify({ ...rest, ...moved, file, sourceRoot, sources: used }));
}

/** Whether snan's own code is in the file, or in a chunk that it imports. */
function bundlesSnan(file: string): boolean {
  const code = readFileSync(file, "utf8");
  const chunks = [...code.matchAll(RELATIVE_IMPORT)].map(([, path]) =>
    readTextFile(join(dirname(file), path)),
  );
  return [code, ...chunks].some((text) => text?.includes(SIGNATURE));
}

/** In a bundle, a marker may have lost its name or its module. Either is refused, as it would throw. */
function compileBundled(module: Module): Compiled | undefined {
  const { code, file } = module;
  const setting = usesSettingOf(module);
  if (setting && !isCompiledAlready(setting, code, new Locator(module)))
    throw new UsageError(
      `${file} is a bundle, in which "uses" of package.json cannot reach snan; ${BEFORE_BUNDLING}`,
    );
  let compiled: Compiled | undefined;
  try {
    compiled = compileOperators(code, file, module);
  } catch (error) {
    if (!(error instanceof CompileError) || error.isUnparsed || error.cause || !code.includes(SIGNATURE))
      throw error;
    throw new UsageError(
      `${error.message}. ${file} is a bundle, which keeps no module's bounds; ${BEFORE_BUNDLING}`,
    );
  }
  const output = compiled?.code ?? code;
  const leftover = findLeftover(output, file);
  if (leftover === undefined) return compiled;
  const { line } = new Lines(output).positionOf(leftover);
  throw new UsageError(`${file}:${line}: the bundler has hidden which marker this is; ${BEFORE_BUNDLING}`);
}

/** What to write, by path. */
function compileFile(file: string, isBundled: boolean): [path: string, text: string][] {
  const bytes = readFileSync(file);
  const code = bytes.toString();
  const module = moduleOnDisk(code, file);
  const compiled = isBundled
    ? compileBundled(module)
    : compileOperators(code, file, module, usesSettingOf(module));
  if (!compiled) return [];
  if (!Buffer.from(code).equals(bytes))
    throw new UsageError(`${file} is not UTF-8, so it cannot be rewritten safely`);
  const reference = mapReferenceOf(code);
  if (!reference || !sourceMapOf(code, file)) return [[file, compiled.code]];
  const map = movedMap(compiled.map, readMapText(reference, file) as string);
  if (/^data:/i.test(reference)) {
    const inline = inlineMapComment(map).replace(/^[^=]*=/, "");
    const at = compiled.code.lastIndexOf(reference);
    return [[file, compiled.code.slice(0, at) + inline + compiled.code.slice(at + reference.length)]];
  }
  return [
    [file, compiled.code],
    [realpathSync(fileURLToPath(new URL(reference, pathToFileURL(file)))), map],
  ];
}

/** By renaming, so that a full disk loses nothing, and a hard link into a package store is left alone. */
function replaceFile(path: string, text: string): void {
  const draft = join(path, "..", `.${basename(path)}.${process.pid}`);
  try {
    writeFileSync(draft, text);
    chmodSync(draft, statSync(path).mode);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

export function run(args: string[]): number {
  const { positionals } = parseOptions(args, {});
  if (positionals.length === 0)
    throw new UsageError("compile needs a file or a folder; see snan compile --help");
  const files = [...new Set(positionals.flatMap(filesAt))];
  try {
    const isBundled = files.some(bundlesSnan);
    const changes = files.map((file) => compileFile(file, isBundled)).filter((writes) => writes.length > 0);
    for (const [path, text] of changes.flat()) replaceFile(path, text);
    process.stdout.write(`snan: compiled ${changes.length} of ${counted(files.length, "file")}\n`);
    return 0;
  } catch (error) {
    throw error instanceof CompileError ? new UsageError(error.message) : error;
  }
}
