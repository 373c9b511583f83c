// Handles a value that becomes text only to be compared, as in `String(+key) === key`. That is a test for
// NaN, not an escape.
import type { Location } from "../../../rewrite/locator.js";
import { nanIn } from "../preserve/dates.js";
import type { Event } from "../sites/events.js";
import { muteNextEvent, noteNumber } from "../sites/fates.js";
import type { Files, Handler } from "./handler.js";
import { spotOf } from "./value-paths.js";

export function textToCompareHandler(at: Location, callsToString: boolean, files: Files): Handler {
  const event: Event = { kind: "tested", at: spotOf(at, files) };
  return ([value], boundary) => {
    const nan = nanIn(value);
    if (nan === undefined) return value;
    noteNumber(nan, event, boundary);
    // The conversion that follows goes through a method that is observed.
    if (callsToString || value === value) muteNextEvent();
    return value;
  };
}
