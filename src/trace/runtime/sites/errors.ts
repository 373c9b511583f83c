// What the program's errors tell of a NaN: that it was only quoted in one, and where one that nothing caught came from.

import { framesOf } from "../../../core/exceptions/stack.js";
import { frameLines } from "../../frame-lines.js";
import { type Extent, isInside, type Use } from "../../records.js";
import { type Site, state } from "../state.js";
import { AS_JSON, AS_TEXT, type Happening } from "./events.js";
import { noteCrashOnInfinity } from "./infinity-uses.js";
import { deepTrace, functionOfFrame, spotsOf } from "./stacks.js";

/** A helper that words the message may lie some calls away. */
const WORDING_FRAMES = 8;

/** The code that is wording an error, if this use quotes in it a NaN that has been tested for. */
export function refusalOf(use: Use, site: Site, { boundary }: Happening): Extent | undefined {
  const { refusal } = state;
  if (!refusal || !site.testedIn || (use.how !== AS_TEXT.how && use.how !== AS_JSON.how)) return undefined;
  const isRunning =
    isInside(use, refusal) ||
    spotsOf(deepTrace(boundary, WORDING_FRAMES)).some((spot) => isInside(state.placeFrame(spot), refusal));
  return isRunning ? refusal : undefined;
}

/** Takes the stack of an uncaught error, or nothing where what was thrown has none. */
export function noteCrash(stack: string | undefined): void {
  if (!state.hasBirths && !state.hasInfinities) return;
  const frames = frameLines(framesOf({ stack }) ?? "").filter(Boolean);
  const spots = spotsOf({ stack }).map((spot) => state.placeFrame(spot));
  if (stack) noteCrashOnInfinity(stack, spots);
  if (!state.hasBirths && state.infinities.size === 0) return;
  state.crash = { type: "crash", spots, functions: frames.map(functionOfFrame) };
  state.listener?.changed(state.crash);
}
