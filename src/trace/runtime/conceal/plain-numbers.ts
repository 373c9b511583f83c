// Takes the tracer's tag off a single NaN that is about to be written as bytes, since it would change them.
import type { Boundary } from "../../../core/exceptions/stack.js";
import { withSignOf } from "../preserve/signs.js";
import { literalSiteOf, tracedSiteOf } from "../sites/births.js";
import { type Event, noteNumber } from "../sites/fates.js";

/** Notes the use, and returns the NaN as it would be untraced. A literal is written on purpose. */
export function leaveAsBytes(value: number, event: Event, boundary: Boundary): number {
  if (literalSiteOf(value)) return Number.NaN;
  if (!tracedSiteOf(value)) return value;
  noteNumber(value, event, boundary);
  return withSignOf(Number.NaN, value);
}
