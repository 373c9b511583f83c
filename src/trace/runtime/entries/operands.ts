// Handles a NaN that rewritten code is about to use, test for or store.

import { typedArrayName } from "../../../core/engine/describe.js";
import type { Boundary } from "../../../core/exceptions/stack.js";
import { isDeferred } from "../../../core/runtime/raise.js";
import { kindOfRow } from "../../js/rows.js";
import { CHARACTER_READ } from "../../js/syntax.js";
import type { Path, UseEntry } from "../../js/table.js";
import type { UseKind } from "../../model/events.js";
import { leaveAsBytes } from "../conceal/plain-numbers.js";
import { noteNarrowArray } from "../conceal/tagged-bytes.js";
import { asElementOf, becomesNaN, holdsFloats } from "../conversions.js";
import type { Site } from "../findings.js";
import { host } from "../host.js";
import { keepPayloads, keepsPayloads, noteKeeper } from "../preserve/arrays.js";
import { prepareField } from "../preserve/fields.js";
import { tracedSiteOf, withoutLiteralTag } from "../sites/births.js";
import { type Event, noteNumber } from "../sites/fates.js";
import type { Files } from "./handler.js";
import { eventsAt, rowFinder } from "./rows.js";
import { settleNaN } from "./settle.js";
import { siteOf } from "./steps.js";
import { follow, spotOf } from "./value-paths.js";

/** Returns the NaN to go on with. */
export type UseHandler = (value: number, values: readonly unknown[], boundary: Boundary) => number;

/** A float array this short is there to turn a number into bits. */
const MAX_SCRATCH_LENGTH = 1;

type Eventful = (kind: UseKind) => Event;

function bytesHandler(path: Path | undefined, eventOf: Eventful): UseHandler {
  return (value, values, boundary) =>
    !path || ArrayBuffer.isView(follow(path, values, 1))
      ? leaveAsBytes(value, eventOf("bytes"), boundary)
      : withoutLiteralTag(value);
}

/** `path` leads to the array. The value may also be no number, where that is a float array. */
function elementHandler(path: Path, eventOf: Eventful, open: (type: string) => Site): UseHandler {
  return (value, values, boundary) => {
    const array = follow(path, values);
    if (value !== value && keepsPayloads(array)) return value;
    const type = typedArrayName(array);
    if (!type) keepPayloads(array);
    else if (!holdsFloats(array)) noteNumber(value, eventOf("integer"), boundary);
    else {
      noteNarrowArray(array);
      if (value === value)
        return becomesNaN(value) ? settleNaN(open(type), [value], Number.NaN, boundary) : value;
      if ((array as Float64Array).length <= MAX_SCRATCH_LENGTH) return withoutLiteralTag(value);
      noteKeeper(array as object);
    }
    return value;
  };
}

function fieldHandler(path: Path, asElement: UseHandler, eventOf: Eventful): UseHandler {
  const last = path[path.length - 1];
  const mayBeElement = typeof last === "number" || /^\d/.test(last);
  return (value, values, boundary) => {
    const holder = follow(path, values, 1);
    const key = typeof last === "number" ? values[last] : last;
    // Under a key that is no number, even a float array keeps any value as it is.
    if (value === value ? typeof key !== "number" : keepsPayloads(holder)) return value;
    if (host.storesText?.(holder, follow(path, values, 2), path.at(-2)))
      noteNumber(value, eventOf("text"), boundary);
    prepareField(holder, key);
    return mayBeElement ? asElement(value, values, boundary) : value;
  };
}

export function useHandler([kind, location, details = {}]: UseEntry, files: Files): UseHandler {
  const { path, surroundings, handling } = details;
  const eventOf = eventsAt(location, files);
  const open = (type: string): Site => siteOf(asElementOf(type), location, files, { form: "conversion" });
  switch (kind) {
    case "bytes":
      return bytesHandler(path, eventOf);
    case "stored":
      return elementHandler(path as Path, eventOf, open);
    case "field":
      return fieldHandler(path as Path, elementHandler(path?.slice(0, -1) as Path, eventOf, open), eventOf);
    case "pushed":
      return (value, values) => {
        keepPayloads(follow(path as Path, values, 1));
        return value;
      };
    case "argument": {
      const rowFor = rowFinder(kind, details);
      return (value, values, boundary) => {
        const row = rowFor(values);
        // Working programs rely on what a plain NaN does at a tolerant row.
        if (row && (!row.isTolerant || isDeferred(value)))
          noteNumber(value, eventOf(kindOfRow(row)), boundary);
        return value;
      };
    }
  }
  const at = spotOf(location, files);
  const event: Event = { kind: kind === "tested as a number" ? "tested" : kind, at, handling };
  const circumstances = surroundings && { surroundings };
  // Comparing a character or looking it up is how a parser finds the end of its text.
  const asEndTest: Event | undefined =
    kind === "compared" || kind === "index" ? { kind: "tested", at, handling: "replaced" } : undefined;
  return (value, _values, boundary) => {
    const isEndTest = asEndTest && tracedSiteOf(value)?.place.operation === CHARACTER_READ;
    noteNumber(value, isEndTest ? asEndTest : event, boundary, circumstances);
    return value;
  };
}
