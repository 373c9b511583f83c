// Looks into a list or a record whose values a built-in is about to convert, as `new URLSearchParams({ page })` does.
import { isObject } from "../../../core/engine/values.js";
import type { Location } from "../../../rewrite/locator.js";
import type { ContentsUse } from "../../js/table.js";
import { isWatching } from "../findings.js";
import { isProxy } from "../host.js";
import { noteWithin } from "../interceptors/nested-values.js";
import { quietGet } from "../quiet-get.js";
import { AS_INTEGER, AS_TEXT } from "../sites/events.js";
import type { Files, Handler } from "./handler.js";
import { spotOf } from "./value-paths.js";

const EVENTS = { text: AS_TEXT, integer: AS_INTEGER, length: { kind: "length" } as const };
/** Looking is far slower than converting, so only the start of a long list is seen. */
const MAX_ITEMS = 256;

export function contentsHandler(use: ContentsUse, at: Location, files: Files): Handler {
  const event = { ...EVENTS[use], at: spotOf(at, files) };
  return ([given], boundary) => {
    if (!isWatching() || !isObject(given) || isProxy(given)) return given;
    const look = (value: unknown, depth: number): void =>
      noteWithin(value, event, { depth, items: MAX_ITEMS }, boundary);
    if (use === "length") look(quietGet(given, "length"), 0);
    // Text is made of a record's values, or of a list of pairs.
    else if (use === "text") look(given, Array.isArray(given) ? 2 : 1);
    else if (Array.isArray(given) || ArrayBuffer.isView(given)) look(given, 1);
    return given;
  };
}
