// Folds a stack, so that the user's own frames are never lost among a package's.

import { counted } from "../../terminal/text.js";
import type { Frame } from "../model/frames.js";
import { spotOfFrame } from "../model/frames.js";
import { packageNameOf } from "../model/owners.js";
import type { Spot } from "../model/records.js";
import { isLibrary } from "../wasm/debug-info/library.js";

const MAX_OWN_FRAMES = 12;
const MAX_WASM_FRAMES = 8;
/** A run of a package's frames this long keeps its first and its last. */
const SHORTEST_FOLDED = 4;

export interface ShownFrame {
  readonly text: string;
  /** The frames that it stands for. */
  readonly folded?: readonly string[];
  /** It is in a run of frames that are not the user's. */
  readonly isForeign?: true;
  readonly spot?: Spot;
}

/** What engines call a function that has no name. */
const NAMELESS = /^\$?func\d+$/;

function wasmOwnerOf({ name, file, text }: Frame): string | undefined {
  const hasSource = AFTER_SOURCE.test(text);
  if (!hasSource && (!name || NAMELESS.test(name))) return "WebAssembly";
  return isLibrary({ name, file: hasSource ? file : undefined }) ? "the standard library" : undefined;
}

/** The offset says little beside a source line. */
const AFTER_SOURCE = /(?:(:\d+):\d+)?, wasm-function\[\d+\]:0x\w+(?=\)?$)/;

/** What the frame belongs to, unless it is the user's. */
function ownerOf(frame: Frame): string | undefined {
  const { file, text, instruction, isGenerated } = frame;
  const owner = (instruction && wasmOwnerOf(frame)) ?? packageNameOf(file ?? text);
  return owner ?? (file === undefined && !isGenerated && frame.name ? "built-ins" : undefined);
}

/** The innermost line of the user's JavaScript. */
export function callerOf(frames: readonly Frame[]): Spot | undefined {
  return frames
    .filter((frame) => ownerOf(frame) === undefined)
    .map(spotOfFrame)
    .find(Boolean);
}

function foldRun(run: readonly Frame[], shorten: (text: string) => string): ShownFrame[] {
  const texts = run.map(({ text }) => shorten(text));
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

export function foldFrames(frames: readonly Frame[], shortenPaths: (text: string) => string): ShownFrame[] {
  const shorten = (text: string): string => shortenPaths(text.replace(AFTER_SOURCE, "$1"));
  const shown: ShownFrame[] = [];
  const seen = new Set<string>();
  let wasmFrames = 0;
  let run: Frame[] = [];
  let isRepeating = false;
  for (const frame of frames) {
    if (seen.size - wasmFrames === MAX_OWN_FRAMES) break;
    const isWasm = frame.instruction !== undefined;
    // A module's frames are counted apart, so that the call into it is always reached.
    if (ownerOf(frame) !== undefined || (isWasm && wasmFrames === MAX_WASM_FRAMES)) {
      run.push(frame);
      continue;
    }
    if (!seen.has(frame.text))
      shown.push(...foldRun(run, shorten), { text: shorten(frame.text), spot: callerOf([frame]) });
    // Frames have no column, so two functions with no name on one line look alike.
    else if (!isRepeating)
      shown.push({ text: frame.name ? "… and again, by recursion" : "… and more on that line" });
    isRepeating = seen.has(frame.text);
    if (isWasm && !isRepeating) wasmFrames++;
    seen.add(frame.text);
    run = [];
  }
  return [...shown, ...foldRun(run, shorten)];
}
