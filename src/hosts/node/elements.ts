// A server may render in code that is not traced, or send its elements on as text, as React's server components do.
// A NaN in the props of a plain element is sure to be written out, so it has escaped once that is described.

import { isObject } from "../../core/engine/values.js";
import { findings } from "../../trace/runtime/findings.js";
import { isProxy } from "../../trace/runtime/host.js";
import { noteWithin } from "../../trace/runtime/interceptors/nested-values.js";
import { quietGet } from "../../trace/runtime/quiet-get.js";
import type { Happening } from "../../trace/runtime/sites/events.js";

const MAX_ITEMS = 1000;

export function noteDescribed(_since: number, element: unknown, { event, boundary }: Happening): void {
  if (!findings.hasBirths || typeof quietGet(element, "$$typeof") !== "symbol") return;
  const props = quietGet(element, "props");
  if (typeof quietGet(element, "type") !== "string" || !isObject(props) || isProxy(props)) return;
  for (const key of Object.keys(props)) {
    const depth = key === "children" || key === "style" ? 1 : 0;
    noteWithin(quietGet(props, key), event, { depth, items: MAX_ITEMS }, boundary);
  }
}
