// Watches the properties and methods by which a value reaches a page.

import { type FloatArray, payloadOfSlot } from "../../../core/carriers/slots.js";
import { typedArrayName } from "../../../core/engine/describe.js";
import type { Boundary } from "../../../core/exceptions/stack.js";
import { isWatching } from "../../../trace/runtime/findings.js";
import { isProxy } from "../../../trace/runtime/host.js";
import { interceptAccessor } from "../../../trace/runtime/intercept.js";
import { quietGet } from "../../../trace/runtime/quiet-get.js";
import { isAmiss, noteArrival, noteValue, showAt } from "./arrivals.js";
import type { Sink } from "./names.js";
import { setShown, showsAnything } from "./shown.js";

/** Asked only once a NaN has been found. */
export type SinkOf = (self: unknown, name: string, args: unknown[]) => Sink;

const MAX_PER_ARRAY = 256;

const { apply } = Reflect;

function firstNaN(array: FloatArray, start: number, end: number): number {
  for (let i = start; i < end; i++) if (array[i] !== array[i]) return i;
  return -1;
}

/** A float array is read as bits, which is exact on every engine. */
export function noteList(list: object, sinkOf: () => Sink, boundary: Boundary, start = 0, count = 0): void {
  const type = typedArrayName(list);
  if (type === "Float32Array" || type === "Float64Array") {
    const array = list as FloatArray;
    const end = count > 0 ? Math.min(array.length, start + count) : array.length;
    let index = firstNaN(array, start, end);
    if (index < 0) return;
    const sink = sinkOf();
    for (let found = 0; index >= 0 && found < MAX_PER_ARRAY; found++, index = firstNaN(array, index + 1, end))
      showAt(sink, { owners: noteArrival(payloadOfSlot(array, index).bits, sink.how, boundary) });
  } else if (!isProxy(list) && Array.isArray(list) && apply(includes, list, NAN)) {
    const end = count > 0 ? Math.min(list.length, start + count) : list.length;
    for (let i = start; i < end; i++) {
      const value = quietGet(list, i);
      if (value !== value) noteValue(value, sinkOf(), boundary);
    }
  }
}

const { includes } = Array.prototype;
const NAN = [Number.NaN];

/** For a style: its element. */
export const holders = new WeakMap<object, unknown>();

export function noteGoodValue(self: unknown, sinkOf: () => Sink): void {
  if (!showsAnything(holders.get(self as object) ?? self)) return;
  const { element, how, isSet } = sinkOf();
  if (element && isSet) setShown(element, how);
}

export function observeSetters(holder: object | undefined, sinkOf: SinkOf, names = namesIn(holder)): void {
  for (const name of names) {
    interceptAccessor(holder, name, "set", function assigned(set, self, args): unknown {
      if (isWatching() && isAmiss(args[0])) noteValue(args[0], sinkOf(self, name, args), assigned);
      else if (isWatching()) noteGoodValue(self, () => sinkOf(self, name, args));
      return apply(set, self, args);
    });
  }
}

/** Without the event handlers, which take no number. */
export function namesIn(holder: object | undefined): string[] {
  return Object.getOwnPropertyNames(holder ?? {}).filter((name) => !/^on[a-z]+$|^constructor$/.test(name));
}
