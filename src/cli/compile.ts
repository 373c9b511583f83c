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
import { settingsText } from "../hosts/shared/manifests.js";
import { type Marked, markModule } from "../hosts/shared/rewrite-module.js";
import { moduleOnDisk, readMapText, readTextFile } from "../hosts/shared/source-maps.js";
import { complaintsOf } from "../hosts/shared/standing.js";
import { warn } from "../hosts/shared/stderr.js";
import { decideSetting } from "../hosts/shared/uses-setting.js";
import { type Compiled, CompileError } from "../markers/compile.js";
import { mayHaveMarker } from "../markers/detect.js";
import { SIGNATURE } from "../markers/inlined.js";
import { findLeftover } from "../markers/leftovers.js";
import { inlineMapComment } from "../rewrite/compose.js";
import { Lines } from "../rewrite/lines.js";
import type { Module } from "../rewrite/locator.js";
import { mapReferenceOf } from "../rewrite/map-reference.js";
import { readSourceMap } from "../rewrite/source-map.js";
import { counted, printable } from "../terminal/text.js";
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
function compileBundled(module: Module): Marked {
  const { code, file } = module;
  if (decideSetting(module).setting)
    throw new UsageError(
      `${file} is a bundle, in which "uses" of package.json cannot reach snan; ${BEFORE_BUNDLING}`,
    );
  let marked: Marked;
  try {
    marked = markModule(module);
  } catch (error) {
    if (!(error instanceof CompileError) || error.isUnparsed || error.cause || !code.includes(SIGNATURE))
      throw error;
    throw new UsageError(
      `${error.message}. ${file} is a bundle, which keeps no module's bounds; ${BEFORE_BUNDLING}`,
    );
  }
  const output = marked.compiled?.code ?? code;
  const leftover = findLeftover(output, file);
  if (leftover === undefined) return marked;
  const { line } = new Lines(output).positionOf(leftover);
  throw new UsageError(`${file}:${line}: the bundler has hidden which marker this is; ${BEFORE_BUNDLING}`);
}

/** What to write, by path. */
function writesFor({ code, file, hasNoMap }: Module, compiled: Compiled): [path: string, text: string][] {
  if (!Buffer.from(code).equals(readFileSync(file)))
    throw new UsageError(`${file} is not UTF-8, so it cannot be rewritten safely`);
  const reference = mapReferenceOf(code);
  if (!reference || hasNoMap) return [[file, compiled.code]];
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

function compileFile(
  file: string,
  isBundled: boolean,
): Pick<Marked, "standing"> & { writes: [string, string][] } {
  const onDisk = moduleOnDisk(readFileSync(file, "utf8"), file);
  const needsMap = Boolean(settingsText(file)) || mayHaveMarker(onDisk.code);
  const module = { ...onDisk, isInPlace: true, hasNoMap: needsMap && !onDisk.inputMap() };
  const { compiled, standing } = isBundled ? compileBundled(module) : markModule(module);
  return { standing, writes: compiled ? writesFor(module, compiled) : [] };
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
    const outcomes = files.map((file) => compileFile(file, isBundled));
    const [complaint] = complaintsOf(
      outcomes.map(({ standing }) => standing),
      () => true,
    );
    if (complaint) throw new UsageError(complaint);
    const changed = outcomes.filter(({ writes }) => writes.length > 0);
    for (const [path, text] of changed.flatMap(({ writes }) => writes)) replaceFile(path, text);
    const bySetting = changed.filter(({ standing }) => standing?.isMarked).length;
    const parts =
      bySetting > 0 ? `: ${bySetting} by "uses", ${changed.length - bySetting} by written markers alone` : "";
    process.stdout.write(`snan: compiled ${changed.length} of ${counted(files.length, "file")}${parts}\n`);
    for (const { standing } of outcomes)
      if (standing?.miss?.hasNamesake) warn(`not marked by "uses": ${standing.miss.reason}`);
    return 0;
  } catch (error) {
    throw error instanceof CompileError ? new UsageError(error.message) : error;
  }
}
