// Records a birth that is seen from inside a built-in, where only the stack can say what its site is.

import type { Boundary } from "../../../core/exceptions/stack.js";
import { registry } from "../../../core/registry/registry.js";
import { isNodes, spotOfFrame } from "../../model/frames.js";
import { host } from "../host.js";
import { recordBirth, siteAt } from "./births.js";
import { deepTrace, framesIn, functionAt } from "./stacks.js";

const CALLER_FRAMES = 4;

/** Returns the tagged NaN, or a plain one where the caller cannot be found. */
export function bornAtCaller(
  operation: string,
  operands: readonly unknown[],
  boundary: Boundary,
  form?: "conversion",
): number {
  const trace = deepTrace(boundary, CALLER_FRAMES);
  const frame = framesIn(trace).find((one) => spotOfFrame(one) && !isNodes(one));
  const caller = frame && spotOfFrame(frame);
  if (!caller || host.isTool?.(caller.file)) return Number.NaN;
  const { file, line, column, generatedFile = file } = host.placeFrame(caller);
  recordBirth(
    siteAt({ file, line, column, operation }, { generatedFile, enclosing: functionAt(trace), form }),
    operands,
    boundary,
  );
  return registry().core.float[0];
}
