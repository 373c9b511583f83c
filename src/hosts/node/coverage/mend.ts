// Mends V8's coverage on each of the ways by which it leaves a thread: the inspector, and NODE_V8_COVERAGE's files.

import fs from "node:fs";
import type { Profiler } from "node:inspector";
import { createRequire } from "node:module";
import { isAbsolute, join, resolve } from "node:path";
import threads from "node:worker_threads";
import { holdsSites } from "../../../markers/detect.js";
import { asPath } from "../../../rewrite/file-names.js";
import { insertionsIn, withoutEdits } from "../../../trace/js/fences.js";
import { isUsersFile } from "../../../trace/model/owners.js";
import { noteCaveat } from "../../../trace/runtime/gaps.js";
import { host } from "../../../trace/runtime/host.js";
import { intercept, observe } from "../../../trace/runtime/intercept.js";
import { warn } from "../../shared/stderr.js";
import { afterExitHandlers } from "../at-exit.js";
import { EditedText, markedTextOf } from "../unseen/edited-text.js";
import { rewrittenTexts } from "../unseen/rewritten-texts.js";
import { originalCoverage } from "./ranges.js";

interface Coverage {
  result: Profiler.ScriptCoverage[];
  "source-map-cache"?: Record<string, { lineLengths?: number[] }>;
}

// Taken now, since a test may mock `node:fs`.
const { readdirSync, readFileSync, unlinkSync, writeFileSync } = fs;
const { parse, stringify } = JSON;
const require = createRequire(import.meta.url);

const FILE_NAME = /^coverage-(\d+)-(\d+)-(\d+)\.json$/;
/**
 * Added to the time in a mended file's name. Node still writes a last file, with no counts of the program's but with
 * the rewritten lines' lengths, and a reader believes the file that sorts later.
 */
const MENDED = 5e12;

let hasWarned = false;

function noteInexact(cause: string): void {
  if (host.listener) noteCaveat(`V8's coverage may be off, since ${cause}; measure that part without snan.`);
  else if (!hasWarned && rewrittenTexts.byFile.size > 0) warn(`V8's coverage may be off, since ${cause}`);
  hasWarned = true;
}

/** The tracer's edits, and then the markers'. */
function layersOf(code: string): EditedText[] {
  const untraced = withoutEdits(code);
  const traced =
    untraced !== code && new EditedText(code, untraced, { insertions: insertionsIn(code), marks: [] });
  return [traced, markedTextOf(untraced)].filter((layer) => !!layer);
}

function mendScript(script: Profiler.ScriptCoverage, maps: Coverage["source-map-cache"]): void {
  const file = asPath(script.url.startsWith("file:") ? script.url.replace(/[?#].*/s, "") : script.url);
  const code = rewrittenTexts.lookUp?.(file) ?? rewrittenTexts.byFile.get(file)?.code;
  if (code === undefined) return;
  const layers = layersOf(code);
  const original = layers.at(-1)?.original ?? code;
  const isUsers = isAbsolute(file) && isUsersFile(file);
  if (isUsers && holdsSites(original)) noteInexact(`${file} was compiled before coverage began`);
  const [{ functionName, ranges }] = script.functions;
  const { startOffset, endOffset } = ranges[0];
  const isOtherText = functionName === "" && startOffset === 0 && endOffset !== code.length;
  if (!isOtherText) script.functions = layers.reduce(originalCoverage, script.functions);
  else if (isUsers && endOffset !== original.length) noteInexact(`${file} ran as two different texts`);
  const map = maps?.[script.url];
  if (map?.lineLengths) map.lineLengths = original.split(/[\n\u2028\u2029]/).map(({ length }) => length);
}

function mend(coverage: Coverage): void {
  for (const script of coverage.result) mendScript(script, coverage["source-map-cache"]);
}

function mendAnswers(): void {
  const { Session } = require("node:inspector") as typeof import("node:inspector");
  intercept(Session.prototype, "post", (post, session, args) => {
    const callback = args.at(-1);
    if (
      /^Profiler\.(takePrecise|getBestEffort)Coverage$/.test(String(args[0])) &&
      typeof callback === "function"
    )
      args[args.length - 1] = (error: unknown, coverage: Coverage): unknown => {
        if (!error) mend(coverage);
        return callback(error, coverage);
      };
    return Reflect.apply(post, session, args);
  });
}

function mendOwnFiles(folder: string): void {
  try {
    for (const name of readdirSync(folder)) {
      const [, id, time, thread] = (FILE_NAME.exec(name) ?? []).map(Number);
      if (id !== process.pid || thread !== threads.threadId || time >= MENDED) continue;
      const coverage = parse(readFileSync(join(folder, name), "utf8"));
      mend(coverage);
      writeFileSync(join(folder, `coverage-${id}-${time + MENDED}-${thread}.json`), stringify(coverage));
      unlinkSync(join(folder, name));
    }
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (!code) throw error;
    noteInexact(`its files could not be rewritten (${code})`);
  }
}

/** Node would write its file after the last JavaScript has run, so it is made to write that a moment earlier. */
function mendFiles(folder: string): void {
  const v8 = require("node:v8") as typeof import("node:v8");
  intercept(v8, "takeCoverage", (take) => {
    take.call(v8);
    mendOwnFiles(folder);
  });
  let finish = v8.takeCoverage;
  observe(v8, ["stopCoverage"], () => {
    finish = () => undefined;
  });
  afterExitHandlers(() => finish());
  observe(process, ["kill"], (_self, [id]) => id === process.pid && finish());
  observe(threads.Worker.prototype, ["terminate"], (worker) => {
    if ((worker as threads.Worker).threadId >= 0) noteInexact("a worker was terminated");
  });
}

export function mendCoverage(): void {
  if (!process.features.inspector) return;
  mendAnswers();
  const folder = process.env.NODE_V8_COVERAGE;
  if (folder) mendFiles(resolve(folder));
  // Where tests share the runner's process, that reads the thread's file before it exits.
  if (folder || process.execArgv.includes("--experimental-test-coverage"))
    observe(fs.Dir.prototype, ["readSync"], (self) => {
      const { path } = self as fs.Dir;
      if (path === process.env.NODE_V8_COVERAGE) mendOwnFiles(path);
    });
}
