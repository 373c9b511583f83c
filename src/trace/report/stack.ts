// Folds a stack, so that the user's own frames are never lost among a package's.
import { frameLines } from "../frame-lines.js";
import type { Spot } from "../records.js";
import { isLibrary } from "../wasm/debug/library.js";
import { counted } from "./text.js";

const MAX_OWN_FRAMES = 12;
const MAX_WASM_FRAMES = 8;
/** A run of a package's frames this long keeps its first and its last. */
const SHORTEST_FOLDED = 4;

export interface Frame {
  readonly text: string;
  /** The frames that it stands for. */
  readonly folded?: readonly string[];
  /** It is in a run of frames that are not the user's. */
  readonly isForeign?: true;
  readonly spot?: Spot;
}

const PACKAGE = /.*node_modules[\\/](?:\.vite[\\/]deps[\\/])?((?:@[^\\/]+[\\/])?[^\\/:?]+)/s;
const LOADER = /[ (]node:internal\/modules\//;
const WASM = /wasm-function\[\d+\]/;
const NAMED = /^at (?!\$?func\d+ |[^(]*\(wasm \w+\):)[^/].* \(.*\)$|^(?!at )[^@]+@/;
/** The offset says little beside a source line. */
const AFTER_SOURCE = /(?:(:\d+):\d+)?, wasm-function\[\d+\]:0x\w+(?=\)?$)/;
const PLACED = /^at (?:async )?(?:.*? \()?(.+?):(\d+)(?::(\d+))?\)?$/s;

function wasmOwnerOf(frame: string): string | undefined {
  const hasSource = AFTER_SOURCE.test(frame);
  if (!hasSource && !NAMED.test(frame)) return "WebAssembly";
  const [, name, file] = frame.replace(AFTER_SOURCE, "").match(/^at (?:(.*) \()?(.*?)(?::\d+)?\)?$/s) ?? [];
  return isLibrary({ name, file: hasSource ? file : undefined }) ? "the standard library" : undefined;
}

/** What the frame belongs to, unless it is the user's. */
export function ownerOf(frame: string): string | undefined {
  if (WASM.test(frame)) return wasmOwnerOf(frame) ?? frame.match(PACKAGE)?.[1];
  return frame.match(PACKAGE)?.[1] ?? (/<anonymous>\)$/.test(frame) ? "built-ins" : undefined);
}

/** The innermost line of the user's JavaScript. */
export function callerOf(frames: readonly string[]): Spot | undefined {
  const frame = frames.find((text) => !WASM.test(text) && ownerOf(text) === undefined && PLACED.test(text));
  const [, file, line, column] = frame?.match(PLACED) ?? [];
  return frame ? { file, line: Number(line), column: column ? Number(column) : null } : undefined;
}

/** Whether a stack reaches Node's loader before it reaches the user, whose line is then only a `require`. */
export function isOfLoading(stack = ""): boolean {
  const isUsers = (frame: string): boolean =>
    !frame.includes("node:") && callerOf([frame.trim()]) !== undefined;
  return LOADER.test(frameLines(stack).find((frame) => LOADER.test(frame) || isUsers(frame)) ?? "");
}

function foldRun(run: readonly string[], shorten: (text: string) => string): Frame[] {
  const texts = run.map(shorten);
  if (run.length < SHORTEST_FOLDED) return texts.map((text) => ({ text, isForeign: true }));
  const folded = texts.slice(1, -1);
  const owners = [...new Set(run.slice(1, -1).map((frame) => ownerOf(frame) ?? "WebAssembly"))];
  return [
    { text: texts[0], isForeign: true },
    {
      text: `… ${counted(folded.length, "frame")} in ${owners.slice(0, 3).join(", ")}`,
      folded,
      isForeign: true,
    },
    { text: texts[texts.length - 1], isForeign: true },
  ];
}

export function foldFrames(frames: readonly string[], shortenPaths: (text: string) => string): Frame[] {
  const shorten = (text: string): string => shortenPaths(text.replace(AFTER_SOURCE, "$1"));
  const shown: Frame[] = [];
  const seen = new Set<string>();
  let wasmFrames = 0;
  let run: string[] = [];
  let isRepeating = false;
  for (const frame of frames) {
    if (seen.size - wasmFrames === MAX_OWN_FRAMES) break;
    const isWasm = WASM.test(frame);
    // A module's frames are counted apart, so that the call into it is always reached.
    if (ownerOf(frame) !== undefined || (isWasm && wasmFrames === MAX_WASM_FRAMES)) {
      run.push(frame);
      continue;
    }
    if (!seen.has(frame))
      shown.push(...foldRun(run, shorten), { text: shorten(frame), spot: callerOf([frame]) });
    // Frames have no column, so two functions with no name on one line look alike.
    else if (!isRepeating)
      shown.push({ text: NAMED.test(frame) ? "… and again, by recursion" : "… and more on that line" });
    isRepeating = seen.has(frame);
    if (isWasm && !isRepeating) wasmFrames++;
    seen.add(frame);
    run = [];
  }
  return [...shown, ...foldRun(run, shorten)];
}
