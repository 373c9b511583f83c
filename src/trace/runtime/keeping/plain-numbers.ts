// Takes the tracer's tag off a single NaN that is about to be written as bytes, since it would change them.
import type { Boundary } from "../../../core/exceptions/stack.js";
import { registry } from "../../../core/registry/registry.js";
import { literalSiteOf, tagOfNumber } from "../sites/births.js";
import { type Event, noteNumber } from "../sites/fates.js";
import { type Site, state } from "../state.js";
import { withSignOf } from "./signs.js";

/** `undefined` for a NaN with no tag, and for the program's own deferred exceptions. */
export function tracedSiteOf(value: number): Site | undefined {
  const kind = registry().tags.leases.get(tagOfNumber(value))?.kind;
  return kind && state.sitesByKind.get(kind);
}

/** Notes the use, and returns the NaN as it would be untraced. A literal is written on purpose. */
export function leaveAsBytes(value: number, event: Event, boundary: Boundary): number {
  if (literalSiteOf(value)) return Number.NaN;
  if (!tracedSiteOf(value)) return value;
  noteNumber(value, event, boundary);
  return withSignOf(Number.NaN, value);
}
