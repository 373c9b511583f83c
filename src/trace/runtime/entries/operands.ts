// Handles a NaN that rewritten code is about to use, test for or store.

import { typedArrayName } from "../../../core/engine/describe.js";
import type { Boundary } from "../../../core/exceptions/stack.js";
import { CHARACTER_READ, CONVERSIONS, type Conversion } from "../../js/built-ins.js";
import type { Path, UseEntry } from "../../js/table.js";
import { leaveAsBytes } from "../conceal/plain-numbers.js";
import { noteNarrowArray } from "../conceal/tagged-bytes.js";
import { host } from "../host.js";
import { isNative } from "../intercept.js";
import { keepPayloads } from "../preserve/arrays.js";
import { carryInto, escapesIntoDate } from "../preserve/dates.js";
import { prepareField } from "../preserve/fields.js";
import { quietGet } from "../quiet-get.js";
import { tracedSiteOf, withoutLiteralTag } from "../sites/births.js";
import { AS_BYTES, AS_DATE, AS_INTEGER, AS_TEXT } from "../sites/events.js";
import { type Event, noteNumber } from "../sites/fates.js";
import { follow, spotOf } from "./value-paths.js";

/** Returns the NaN to go on with. */
export type UseHandler = (value: number, values: readonly unknown[], boundary: Boundary) => number;

/** A float array this short is there to turn a number into bits. */
const MAX_SCRATCH_LENGTH = 1;

const EVENTS: Record<
  Exclude<UseEntry[0], "argument" | "field"> | Exclude<Conversion, "store" | "bytes">,
  Event
> = {
  text: AS_TEXT,
  compared: { kind: "compared" },
  integer: AS_INTEGER,
  padded: { kind: "padded" },
  stored: AS_INTEGER,
  index: { kind: "index" },
  tested: { kind: "tested" },
  "tested as a number": { kind: "tested" },
  passed: { kind: "passed" },
  length: { kind: "length" },
  timer: { kind: "delay" },
  date: AS_DATE,
};

function argumentHandler(path: Path, eventOf: (event: Event) => Event): UseHandler {
  const events = new Map<Conversion, Event>();
  const asBytes = CONVERSIONS.get(path.at(-1) as string) === "bytes" ? eventOf(AS_BYTES) : undefined;
  return (value, values, boundary) => {
    const [callee, receiver] = [follow(path, values), follow(path, values, 1)];
    if (asBytes && (!callee || ArrayBuffer.isView(receiver))) return leaveAsBytes(value, asBytes, boundary);
    const name = typeof callee === "function" ? (path.length > 1 ? path.at(-1) : callee.name) : undefined;
    const conversion = CONVERSIONS.get(name as string);
    if (conversion === "bytes") return withoutLiteralTag(value);
    if (conversion === "store") keepPayloads(receiver);
    // Timers and Buffer's methods are written in JavaScript.
    const isBuiltIn =
      conversion === "timer"
        ? name !== "timeout"
        : ArrayBuffer.isView(receiver) || quietGet(receiver, "name") === "Buffer";
    if (!conversion || conversion === "store" || !(isBuiltIn || isNative(callee))) return value;
    if (conversion === "date") carryInto(receiver, value);
    if (conversion === "date" && !escapesIntoDate(value)) return value;
    if (!events.has(conversion)) events.set(conversion, eventOf(EVENTS[conversion]));
    noteNumber(value, events.get(conversion) as Event, boundary);
    return value;
  };
}

function fieldHandler(path: Path, asElement: UseHandler, asText: Event): UseHandler {
  const last = path[path.length - 1];
  const mayBeElement = typeof last === "number" || /^\d/.test(last);
  return (value, values, boundary) => {
    // An element's `dataset` turns it into text unseen.
    if (host.onText && quietGet(follow(path, values, 1), Symbol.toStringTag) === "DOMStringMap")
      noteNumber(value, asText, boundary);
    prepareField(follow(path, values, 1), typeof last === "number" ? values[last] : last);
    return mayBeElement ? asElement(value, values, boundary) : value;
  };
}

export function useHandler(
  [kind, location, path, surroundings, handling]: UseEntry,
  files: readonly string[],
): UseHandler {
  const at = spotOf(location, files);
  if (kind === "argument") return argumentHandler(path as Path, (event) => ({ ...event, at }));
  if (kind === "field")
    return fieldHandler(path as Path, useHandler(["stored", location, path?.slice(0, -1) as Path], files), {
      ...AS_TEXT,
      at,
    });
  const event = { ...EVENTS[kind], at, handling };
  const circumstances = surroundings ? { surroundings } : undefined;
  // Comparing a character or looking it up is how a parser finds the end of its text.
  const asEndTest: Event | undefined =
    kind === "compared" || kind === "index" ? { ...EVENTS.tested, at, handling: "replaced" } : undefined;
  return (value, values, boundary) => {
    if (asEndTest && tracedSiteOf(value)?.place.operation === CHARACTER_READ) {
      noteNumber(value, asEndTest, boundary);
      return value;
    }
    const array = path && follow(path, values);
    const type = typedArrayName(array) ?? "";
    if (kind !== "stored" || /^(Int|Uint)/.test(type)) noteNumber(value, event, boundary, circumstances);
    else if (type) noteNarrowArray(array);
    else keepPayloads(array);
    return type && (array as Float64Array).length <= MAX_SCRATCH_LENGTH ? withoutLiteralTag(value) : value;
  };
}
