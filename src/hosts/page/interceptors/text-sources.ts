// Works out whose NaN a string such as "NaNpx" holds. Text carries no tag, so each conversion of a NaN to
// text is remembered with the text around it.

import { registry } from "../../../core/registry/registry.js";
import type { Surroundings } from "../../../trace/js/table.js";
import { isUsersSpot } from "../../../trace/model/owners.js";
import type { Spot } from "../../../trace/model/records.js";
import { now } from "../../../trace/runtime/findings.js";
import { host } from "../../../trace/runtime/host.js";
import { tagOfNumber } from "../../../trace/runtime/sites/births.js";

interface Conversion {
  readonly bits: bigint;
  readonly tag: number;
  readonly before: string;
  readonly after: string;
  readonly destination: string | undefined;
  readonly isByPackage: boolean;
  readonly time: number;
  readonly turn: number;
  /** Whether its text has been seen to arrive somewhere. */
  arrival?: "certain" | "possible";
}

export interface Source {
  readonly bits: bigint;
  readonly isGuess: boolean;
}

const MAX_CONVERSIONS = 128;
/** Of a flood in one string, so many are enough to name its sources. */
const MAX_PER_TEXT = 64;
/** How long a framework may take to render text that it was handed. */
const UNDER_WAY_MILLISECONDS = 2000;
const BARE: Surroundings = ["", ""];

/** Oldest first. Nothing is kept where no sink would ask. */
let conversions: Map<string, Conversion> | undefined;
let hasForgotten = false;
/** Counts the stretches of code that run without a pause. */
let turn = 0;
let isTurnEnding = false;

export function rememberTexts(): void {
  conversions ??= new Map();
  host.onText = ({ event, surroundings }) =>
    rememberText(registry().core.bits, tagOfNumber(registry().core.float[0]), event.at, surroundings);
}

async function endTurn(): Promise<void> {
  isTurnEnding = true;
  await undefined;
  isTurnEnding = false;
  turn++;
}

function rememberText(cell: ArrayLike<bigint>, tag: number, at?: Spot, surroundings = BARE): void {
  if (!conversions) return;
  const [[before, after], destination] = [surroundings, undefined];
  const key = `${tag} ${before}\0${after}`;
  const isByPackage = at !== undefined && !isUsersSpot(at);
  conversions.delete(key);
  conversions.set(key, { bits: cell[0], tag, before, after, destination, isByPackage, time: now(), turn });
  if (conversions.size > MAX_CONVERSIONS)
    hasForgotten = conversions.delete(conversions.keys().next().value as string);
  if (!isTurnEnding) void endTurn();
}

function isUnderWay(one: Conversion): boolean {
  if (one.turn === turn) return one.arrival !== "certain";
  return !one.arrival && now() - one.time < UNDER_WAY_MILLISECONDS;
}

function isBare({ before, after }: Conversion): boolean {
  return before.trim() === "" && after.trim() === "";
}

/** With nothing around it to go by, the word may be prose, unless a conversion has yet to arrive. */
function fits(one: Conversion, text: string, index: number): boolean {
  if (!text.endsWith(one.before, index) || !text.startsWith(one.after, index + 3)) return false;
  return !isBare(one) || isUnderWay(one) || (one.turn === turn && text.trim() === "NaN");
}

/** The one of these that made the NaN in this text, if that is certain. */
function makerAmong(fitting: Conversion[], text: string, latest: Conversion): Conversion | undefined {
  const last = fitting[fitting.length - 1];
  const isFresh = last.turn === turn && !last.arrival;
  const isWhole = text === `${last.before}NaN${last.after}`;
  const rivals = fitting.filter(({ tag }) => tag !== last.tag);
  if (rivals.length === 0 && (isBare(last) ? isFresh && isWhole : isFresh || !hasForgotten)) return last;
  // A framework converts a value and sets it at once. A program may as well set a string that it has kept.
  return last === latest && last.isByPackage && isFresh && isWhole && !rivals.some(isUnderWay)
    ? last
    : undefined;
}

/** The NaNs that this text may hold. `sink` names the property or method that it is given to. */
export function sourcesOf(text: string, sink: string): Source[] {
  const all = [...(conversions?.values() ?? [])];
  const isDirect = (one: Conversion): boolean =>
    one.destination === sink && one.turn === turn && !one.arrival;
  const direct = all.slice(all.findLastIndex((one) => !isDirect(one)) + 1);
  const [certain, possible] = [new Set<Conversion>(), new Set<Conversion>()];
  let index = text.indexOf("NaN");
  for (let found = 0; index >= 0 && found < MAX_PER_TEXT; found++, index = text.indexOf("NaN", index + 3)) {
    const fitting = all.filter((one) => fits(one, text, index));
    if (fitting.length === 0) continue;
    const written = fitting.filter((one) => direct.includes(one));
    const makers =
      written.length > 0 ? written : [makerAmong(fitting, text, all[all.length - 1]) ?? []].flat();
    for (const one of makers) certain.add(one);
    if (makers.length > 0) continue;
    const waiting = fitting.filter(isUnderWay);
    for (const one of waiting.length > 0 ? waiting : fitting) possible.add(one);
  }
  for (const one of possible) one.arrival ??= "possible";
  for (const one of certain) one.arrival = "certain";
  return [...new Set([...certain, ...possible])].map((one) => ({
    bits: one.bits,
    isGuess: !certain.has(one),
  }));
}
