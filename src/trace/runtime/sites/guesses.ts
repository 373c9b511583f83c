// Handles a NaN whose tag names no site here. If it has no tag, its site is guessed; if another thread made
// it, its use is kept for the report to match up.
import { numbersKeepPayloads } from "../../../core/carriers/capabilities.js";
import type { Worded } from "../../model/events.js";
import { fateOf } from "../../model/events.js";
import { isUsersSpot } from "../../model/owners.js";
import type { StrayRecord } from "../../model/records.js";
import { findings } from "../findings.js";
import { host } from "../host.js";
import { isUsersSite } from "./births.js";
import { noteTest } from "./checks.js";
import type { Happening } from "./events.js";
import { addUse, isWorthPlacing, useOf } from "./uses.js";

const MAX_STRAYS = 1000;

/** How often each event has met such a NaN, by tag. */
const strayEvents = new Map<number, Map<object, number>>();

export function noteStray(tag: number, happening: Happening, bits?: string): void {
  const { event } = happening;
  if (findings.strays.size >= MAX_STRAYS || (tag === 0 && !bits && fateOf(event as Worded) !== "escaped"))
    return;
  if (!strayEvents.has(tag)) strayEvents.set(tag, new Map());
  const key = `${tag} ${event.sink ?? event.kind} ${bits !== undefined}`;
  const use =
    !findings.strays.has(key) &&
    isWorthPlacing(strayEvents.get(tag) as Map<object, number>, event) &&
    useOf(happening);
  if (!use) return;
  const stray: StrayRecord = { type: "stray", tag, bits, use: tag ? use : { ...use, isGuess: true } };
  findings.strays.set(key, stray);
  host.listener?.changed(stray);
}

/** With no tag to go by, the latest birth that has not been tested for is the suspect. */
export function guess(happening: Happening, foreignBits: string | undefined): void {
  const { event } = happening;
  // One with a payload of its own was never tagged.
  const latest = foreignBits ? undefined : findings.unhandled.at(-1);
  if (event.kind === "tested") {
    // A test far from the birth is more likely of some other NaN.
    if (latest && latest.place.file === event.at?.file) noteTest(latest, happening);
    return;
  }
  if (!latest) {
    noteStray(0, happening, foreignBits);
    return;
  }
  // Where no number keeps its tag, any of the user's births may be the one.
  const others = numbersKeepPayloads()
    ? []
    : findings.unhandled.filter((site) => site !== latest && isUsersSite(site));
  for (const site of [latest, ...others]) happening.onSite?.(site, true);
  const use = isWorthPlacing(latest.eventCounts, event) ? useOf(happening) : undefined;
  if (!use || (fateOf(use) === "used" && !isUsersSpot(use))) return;
  for (const site of [latest, ...others]) addUse(site, { ...use, isGuess: true }, site.latest);
}
