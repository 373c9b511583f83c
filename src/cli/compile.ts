// Every file is compiled before any is written, so that a fault leaves the build as it was.
import {
  chmodSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import remapping from "@jridgewell/remapping";
import { encodedMap } from "@jridgewell/trace-mapping";
import { mapReferenceOf, moduleOnDisk, readMapText, sourceMapOf } from "../hosts/node/source-maps.js";
import { CompileError, compileOperators } from "../operators/compile.js";
import { inlineMapComment } from "../rewrite/compose.js";
import { readSourceMap } from "../rewrite/source-map.js";
import { counted } from "../trace/report/terminal.js";
import { parseOptions, UsageError } from "./usage.js";

export const HELP = `Usage: snan compile PATH...

Compiles checked.operators() and deferring.operators() in JavaScript files, in place, with their source maps.
A folder is searched for .js, .mjs, .cjs and .jsx files, apart from its node_modules. Running it twice is harmless.
`;

const JAVASCRIPT = /\.([cm]?js|jsx)$/;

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
  return JSON.stringify({ ...rest, ...moved, file, sourceRoot, sources: used });
}

/** What to write, by path. */
function compileFile(file: string): [path: string, text: string][] {
  const bytes = readFileSync(file);
  const code = bytes.toString();
  const compiled = compileOperators(code, file, moduleOnDisk(code, file));
  if (!compiled) return [];
  if (!Buffer.from(code).equals(bytes))
    throw new UsageError(`${file} is not UTF-8, so it cannot be rewritten safely`);
  const reference = mapReferenceOf(code);
  if (!reference || !sourceMapOf(code, file)) return [[file, compiled.code]];
  const map = movedMap(compiled.map, readMapText(reference, file) as string);
  if (reference.startsWith("data:")) {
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
  writeFileSync(draft, text);
  chmodSync(draft, statSync(path).mode);
  renameSync(draft, path);
}

export function run(args: string[]): number {
  const { positionals } = parseOptions(args, {});
  if (positionals.length === 0)
    throw new UsageError("compile needs a file or a folder; see snan compile --help");
  const files = [...new Set(positionals.flatMap(filesAt))];
  try {
    const changes = files.map(compileFile).filter((writes) => writes.length > 0);
    for (const [path, text] of changes.flat()) replaceFile(path, text);
    process.stdout.write(`snan: compiled ${changes.length} of ${counted(files.length, "file")}\n`);
    return 0;
  } catch (error) {
    throw error instanceof CompileError ? new UsageError(error.message) : error;
  }
}
