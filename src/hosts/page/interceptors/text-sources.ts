// Works out whose NaN a string such as "NaNpx" holds. Text carries no tag, so each conversion of a NaN to text is
// remembered, with the text around it, until its string arrives somewhere.

import { registry } from "../../../core/registry/registry.js";
import type { Surroundings } from "../../../trace/js/table.js";
import { SURROUNDING_LENGTH } from "../../../trace/js/table.js";
import { isUsersSpot } from "../../../trace/model/owners.js";
import { findings, now } from "../../../trace/runtime/findings.js";
import { tagOfNumber } from "../../../trace/runtime/sites/births.js";
import type { Happening } from "../../../trace/runtime/sites/events.js";
import { later } from "../../../trace/runtime/sites/latest-text.js";

export interface Source {
  readonly bits: bigint;
  readonly isGuess: boolean;
}

/** One "NaN" in a text, or whatever else a NaN became. */
export interface Occurrence {
  readonly word: string;
  readonly sources: readonly Source[];
  /** Its sources are in the text, but that this one is theirs is told only by the order of their making. */
  readonly isByOrder?: boolean;
}

interface Conversion {
  readonly bits: bigint;
  readonly tag: number;
  readonly word: string;
  before: string;
  after: string;
  /** Its place among all conversions. */
  readonly number: number;
  readonly isByPackage: boolean;
  readonly time: number;
  readonly turn: number;
  /** Whether its text has arrived somewhere. The program may have kept it, to use it again. */
  arrival?: "certain" | "possible";
}

interface Place {
  readonly word: string;
  readonly index: number;
}

const MAX_CONVERSIONS = 2048;
const MAX_PER_TEXT = 2048;
const MAX_WORDS = 16;
/** How long a framework may take to render text that it was handed. */
const UNDER_WAY_MILLISECONDS = 2000;

/** Oldest first. */
const conversions = new Set<Conversion>();
/** A Date and some languages have words of their own. */
const words = new Set(["NaN"]);
let hasForgotten = false;
/** Counts the stretches of code that run without a pause. */
let turn = 0;
let isTurnEnding = false;
/** The string that is on its way straight to a property or a method, and the conversions that came before it. */
let straight: { text: string; name: string; since: number; until: number } | undefined;

function endTurn(): void {
  isTurnEnding = false;
  straight = undefined;
  turn++;
}

function surround(one: Conversion, text: string, [before, after]: Surroundings = ["", ""]): void {
  const index = text.indexOf(one.word);
  if (index < 0 || index !== text.lastIndexOf(one.word)) return;
  one.before = (before + text.slice(0, index)).slice(-SURROUNDING_LENGTH);
  one.after = (text.slice(index + one.word.length) + after).slice(0, SURROUNDING_LENGTH);
}

export function rememberConversion({ event: { at }, text = "NaN", surroundings }: Happening): void {
  const { bits, float } = registry().core;
  const word = text.includes("NaN") ? "NaN" : text;
  if (word && words.size < MAX_WORDS) words.add(word);
  const isByPackage = at !== undefined && !isUsersSpot(at);
  const [number] = findings.texts;
  const one = {
    bits: bits[0],
    tag: tagOfNumber(float[0]),
    word,
    before: "",
    after: "",
    number,
    isByPackage,
    time: now(),
    turn,
  };
  surround(one, text, surroundings);
  if (conversions.add(one).size > MAX_CONVERSIONS)
    hasForgotten = conversions.delete(conversions.values().next().value as Conversion);
  if (!isTurnEnding) later(endTurn);
  isTurnEnding = true;
}

export function noteMade(since: number, text: unknown, goesTo: string | Surroundings): void {
  if (typeof text !== "string") return;
  const [until] = findings.texts;
  const only = until === since + 1 && [...conversions].at(-1);
  if (only && only.number === until) surround(only, text, typeof goesTo === "string" ? undefined : goesTo);
  if (typeof goesTo === "string") straight = { text, name: goesTo, since, until };
}

/** For text that has come straight to this property or method: how many conversions came before its making. */
export function takeStraight(text: string, name: string): number | undefined {
  const isIt = straight?.text === text && straight.name === name && straight.until === findings.texts[0];
  const since = isIt ? straight?.since : undefined;
  if (isIt) straight = undefined;
  return since;
}

export function holdsNaN(text: string): boolean {
  for (const word of words) if (text.includes(word)) return true;
  return false;
}

export function placesIn(text: string): Place[] {
  const places: Place[] = [];
  for (const word of words)
    for (let index = -1; places.length < MAX_PER_TEXT; places.push({ word, index })) {
      index = text.indexOf(word, index + 1);
      if (index < 0) break;
    }
  return places.sort((a, b) => a.index - b.index);
}

function isUnderWay(one: Conversion): boolean {
  if (one.turn === turn) return one.arrival !== "certain";
  return !one.arrival && now() - one.time < UNDER_WAY_MILLISECONDS;
}

const isBare = ({ before, after }: Conversion): boolean => (before + after).trim() === "";
const isWhole = ({ before, word, after }: Conversion, text: string): boolean =>
  text === before + word + after;
/** Pieces of markup are joined in the order of their making, whereas plain values are often made ahead of it. */
const isInMarkup = ({ before, after }: Conversion): boolean => /[<>]/.test(before + after);

/** With nothing around it to go by, the word may be prose, unless a conversion has yet to arrive. */
function fits(one: Conversion, text: string, { word, index }: Place): boolean {
  if (
    one.word !== word ||
    !text.endsWith(one.before, index) ||
    !text.startsWith(one.after, index + word.length)
  )
    return false;
  return !isBare(one) || isUnderWay(one) || (one.turn === turn && text.trim() === word);
}

/** Whether no other site's text could be this one, though it did not come straight. */
function isOnlyMaker(maker: Conversion, rivals: readonly Conversion[], text: string): boolean {
  const isFresh = maker.turn === turn && !maker.arrival;
  if (rivals.length === 0) return isBare(maker) ? isFresh && isWhole(maker, text) : isFresh || !hasForgotten;
  // A framework converts a value and sets it at once. A program may as well set a string that it has kept.
  const isLatest = maker.number === findings.texts[0];
  return isLatest && maker.isByPackage && isFresh && isWhole(maker, text) && !rivals.some(isUnderWay);
}

/** The first of these that is not empty. */
const firstOf = (...lists: Conversion[][]): Conversion[] => lists.find(({ length }) => length > 0) ?? [];

/** The NaNs in this text. With `since`, the later conversions are known to have been part of its making. */
export function occurrencesIn(text: string, since = Infinity): Occurrence[] {
  const [places, all] = [placesIn(text), [...conversions]];
  const fitting = places.map((place) => all.filter((one) => fits(one, text, place)));
  const anywhere = new Set(fitting.flat());
  const direct = all.filter((one) => one.number > since && anywhere.has(one));
  const isAllDirect = direct.length >= places.length;
  const pool = isAllDirect ? direct : all.filter((one) => anywhere.has(one) && isUnderWay(one));
  const isInOrder =
    pool.length === places.length && pool.every((one, i) => isInMarkup(one) && fitting[i].includes(one));
  const inPool = new Set(pool);
  const arrived = new Map<Conversion, boolean>();
  const occurrences = places.map(({ word }, i): Occurrence => {
    const waiting = isInOrder ? [pool[i]] : fitting[i].filter((one) => inPool.has(one));
    const makers = firstOf(
      isAllDirect ? [] : waiting.filter((one) => isWhole(one, text)),
      waiting,
      fitting[i],
    );
    const last = makers.at(-1) as Conversion;
    const byTag = new Map(makers.map((one) => [one.tag, one]));
    const rivals = fitting[i].filter((one) => one.tag !== last.tag && !(isInOrder && inPool.has(one)));
    const isCertain =
      byTag.size === 1 && ((isAllDirect && waiting.length > 0) || isOnlyMaker(last, rivals, text));
    // A framework may convert one value several times, but of a program's many strings only one has arrived.
    const isOneOfMany = byTag.size === 1 && !isAllDirect && !last.isByPackage;
    for (const one of isOneOfMany ? [makers.find((maker) => !arrived.has(maker)) ?? last] : makers)
      arrived.set(one, byTag.size === 1);
    const isByOrder = isInOrder && fitting[i].some(({ tag }) => tag !== last.tag);
    return {
      word,
      isByOrder,
      sources: [...byTag.values()].map(({ bits }) => ({ bits, isGuess: !isCertain })),
    };
  });
  for (const [one, isKnown] of arrived) {
    one.arrival = isKnown ? "certain" : (one.arrival ?? "possible");
    // A string that went straight to the page was kept nowhere else.
    if (isAllDirect && inPool.has(one)) conversions.delete(one);
  }
  return occurrences;
}
