// Captures the stack for a birth, and for a use that only a built-in has seen.

import { type Boundary, captureTrace, framesOf, type Trace } from "../../../core/exceptions/stack.js";
import type { Frame } from "../../model/frames.js";
import { isNodes, parseStack, spotOfFrame } from "../../model/frames.js";
import type { Spot } from "../../model/records.js";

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

export function framesIn(trace: Trace | undefined): Frame[] {
  return parseStack(framesOf(trace));
}

/** The places on a stack, apart from Node's own. */
export function spotsOf(trace: Trace | undefined): Spot[] {
  return framesIn(trace).flatMap((frame) => (!isNodes(frame) && spotOfFrame(frame)) || []);
}

/** The name of the innermost function, without what an engine says of its receiver. */
export function functionAt(trace: Trace | undefined): string {
  const name = framesIn(trace).find((frame) => spotOfFrame(frame) && !isNodes(frame))?.name;
  return name?.match(/([\w$#]+)(?: \[as .*)?$/)?.[1] ?? "";
}

/** Built-ins, which have no place, may lie between a function and the code that called it. */
const FRAMES_TO_CALLER = 4;

export function isCalledByNode(boundary: Boundary): boolean {
  return isNodes(framesIn(deepTrace(boundary, FRAMES_TO_CALLER)).find(spotOfFrame) ?? {});
}
