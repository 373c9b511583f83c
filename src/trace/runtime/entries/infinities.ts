// Handles the infinities that rewritten code reports: a literal, a value about to be used, or a loop's bound.
import type { Boundary } from "../../../core/exceptions/stack.js";
import type { Location } from "../../../rewrite/locator.js";
import { useOfInfinity } from "../../js/rows.js";
import type { UseEntry } from "../../js/table.js";
import { now } from "../findings.js";
import { isInfinite, type Made, rememberInfinity } from "../sites/infinities.js";
import { noteInfinity, recordUse } from "../sites/infinity-uses.js";
import type { Files, Handler } from "./handler.js";
import { setDone } from "./handler.js";
import { eventsAt, rowFinder } from "./rows.js";
import { siteOf } from "./steps.js";
import { spotOf } from "./value-paths.js";

/** A loop is recorded once it has gone on for so many turns and milliseconds, and again after each beat. */
const FEWEST_TURNS = 4;
const FIRST_BEAT = 50;
const LONGEST_BEAT = 2000;
/** After a longer pause, it is taken for another run of the loop. */
const LONGEST_PAUSE = 5000;
/** Past this many turns, the clock is read only once in as many. */
const TIMED_TURNS = 256;

export type InfinityHandler = (
  value: number,
  values: readonly unknown[],
  boundary: Boundary,
  maker?: Made,
) => void;

export function infinityUseHandler(
  [kind, location, details = {}]: UseEntry,
  files: Files,
): InfinityHandler | undefined {
  if (kind !== "text" && !details.mindsInfinity) return undefined;
  const eventOf = eventsAt(location, files);
  const rowFor = rowFinder(kind, details);
  return (value, values, boundary, maker) => {
    const row = kind === "text" ? undefined : rowFor(values);
    const use = kind === "text" ? kind : row && useOfInfinity(row);
    if (use) noteInfinity(value, eventOf(use), boundary, maker);
  };
}

/** Sets the flag by which the code skips this call from now on. */
export function infinityLiteralHandler(at: Location, sign: number, index: number, files: Files): Handler {
  const text = `${sign * Infinity}`;
  const site = siteOf(text, at, files, { source: text, isConstant: true, form: "literal" });
  return (_values, boundary) => {
    setDone(boundary, index);
    rememberInfinity(site, sign * Infinity, [], text);
  };
}

/** A run that is stopped cannot write, so the loop says ahead of time until when it should be taken to go on. */
export function loopHandler(location: Location, files: Files): Handler {
  const at = spotOf(location, files);
  let [turns, start, latest, due] = [0, 0, 0, 0];
  return (values) => {
    if (++turns > TIMED_TURNS && turns % TIMED_TURNS !== 0) return;
    const time = now();
    if (time - latest > LONGEST_PAUSE) [turns, start, due] = [1, time, time + FIRST_BEAT];
    latest = time;
    if (turns < FEWEST_TURNS || time < due) return;
    const beat = Math.min(time - start, LONGEST_BEAT);
    due = time + beat;
    const use = { ...at, kind: "loop" as const, time };
    recordUse(values.find(isInfinite) as number, use, undefined, due + LONGEST_BEAT);
  };
}
