// Looks into a list or a record whose values a built-in is about to convert, as `new URLSearchParams({ page })` does.

import { isObject } from "../../../core/engine/values.js";
import { kindOfRow, rowsForContents } from "../../js/rows.js";
import type { Entry } from "../../js/table.js";
import { isWatching } from "../findings.js";
import { isProxy } from "../host.js";
import { noteWithin } from "../interceptors/nested-values.js";
import { quietGet } from "../quiet-get.js";
import type { Files, Handler } from "./handler.js";
import { spotOf } from "./value-paths.js";

/** Looking is far slower than converting, so only the start of a long list is seen. */
const MAX_ITEMS = 256;
const JSON_DEPTH = 8;

export function contentsHandler(
  [, location, name, position, isMapped]: Extract<Entry, { 0: "contents" }>,
  files: Files,
): Handler {
  const at = spotOf(location, files);
  const uses = rowsForContents(name, isMapped)
    .filter(({ first }) => first === position)
    .map((row) => ({ field: row.field, event: { kind: kindOfRow(row), at } }));
  return ([given], boundary) => {
    if (!isWatching() || !isObject(given) || isProxy(given)) return given;
    for (const { field, event } of uses) {
      const value = field ? quietGet(given, field) : given;
      const isList = Array.isArray(value) || ArrayBuffer.isView(value);
      // Text is made of a record's values, or of a list of pairs.
      const depth =
        event.kind === "json" ? JSON_DEPTH : event.kind === "text" ? 1 + Number(isList) : Number(isList);
      noteWithin(value, event, { depth, items: MAX_ITEMS }, boundary);
    }
    return given;
  };
}
