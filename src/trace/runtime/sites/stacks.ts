// Captures the stack for a birth, and for a use that only a built-in has seen.

import { type Boundary, captureTrace, framesOf, type Trace } from "../../../core/exceptions/stack.js";
import { asPath } from "../../../rewrite/file-names.js";
import { frameLines } from "../../frame-lines.js";
import type { Spot } from "../../records.js";

/** A limit that is frozen stays as it is. */
export function deepTrace(boundary: Boundary, frames: number): Trace {
  const limit = Error.stackTraceLimit;
  const isRaised = limit !== undefined && Reflect.set(Error, "stackTraceLimit", frames);
  try {
    return captureTrace(boundary);
  } finally {
    if (isRaised) Error.stackTraceLimit = limit;
  }
}

const FRAME =
  /^\s*(?:at (?:async )?(?:.*? \()?|[^@]*@)(.+?)(?::(\d+):(\d+)|:wasm-function\[\d+\]:0x\w+)\)?$/s;

/** The place of a frame, in V8's words or Firefox's. Code made by `eval` has none. */
export function spotOfFrame(frame: string): Spot | undefined {
  const [, file, line, column] = frame.match(FRAME) ?? [];
  if (line === undefined || file.startsWith("eval at ") || file.includes(" > ")) return undefined;
  return { file: asPath(file), line: Number(line), column: Number(column) };
}

/** A frame without its line and column, which is the same wherever in that function the frame stands. */
export function functionOfFrame(frame: string): string {
  return frame
    .trim()
    .replace(/^at (async )?/, "")
    .replace(/:\d+:\d+(?=\)?$)/, "");
}

/** The places on a stack, apart from Node's own. */
export function spotsOf(trace: Trace | undefined): Spot[] {
  const spots = frameLines(framesOf(trace) ?? "").flatMap((frame) => spotOfFrame(frame) ?? []);
  return spots.filter(({ file }) => !file.startsWith("node:"));
}

/** Built-ins, which have no place, may lie between a function and the code that called it. */
const FRAMES_TO_CALLER = 4;

export function isCalledByNode(boundary: Boundary): boolean {
  const frames = frameLines(framesOf(deepTrace(boundary, FRAMES_TO_CALLER)) ?? "");
  return frames.flatMap((frame) => spotOfFrame(frame) ?? [])[0]?.file.startsWith("node:") === true;
}
