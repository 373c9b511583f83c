// Remembers where infinities were made. An infinity has no payload to follow, so its source is a fact within
// one expression, and a guess beyond.
import { type Boundary, framesOf, type Trace } from "../../../core/exceptions/stack.js";
import { isOfLoading } from "../../model/owners.js";
import {
  expressionText,
  type InfinitySource,
  operandTexts,
  placeText,
  type Spot,
} from "../../model/records.js";
import type { Site } from "../findings.js";
import { findings, startWatching } from "../findings.js";
import { isUsersSite } from "./births.js";
import { detachedOperands } from "./operands.js";
import { deepTrace } from "./stacks.js";

const MAX_REMEMBERED = 1024;
const MAX_OFFERED = 3;
const MAX_OPERANDS = 16;
const STACK_FRAMES = 32;

export interface Made {
  readonly site: Site;
  /** The whole expression that it was made in. */
  readonly formula: string;
  readonly isLiteral: boolean;
  /** Of the first time. A literal has none. */
  readonly trace: Trace | undefined;
  value: number;
  operands: readonly unknown[];
  order: number;
  count: number;
}

const made = new Map<Site, Made>();
let clock = 0;

/** How often each event has met an infinity since there was last a new source to blame. */
export const eventCounts: Map<object, number> = new Map();

export function isInfinite(value: unknown): boolean {
  return value === Infinity || value === -Infinity;
}

function isUsersSource({ site }: Made): boolean {
  return isUsersSite(site);
}

/** A package that works an infinity out once, as it loads, is probing the engine. That says no more than a literal. */
function isComputed(one: Made): boolean {
  return !one.isLiteral && (one.count > 1 || isUsersSource(one) || !isOfLoading(framesOf(one.trace)));
}

/** Takes an infinity that was made from no other. Without a boundary, it is a literal. */
export function rememberInfinity(
  site: Site,
  value: number,
  operands: readonly unknown[],
  formula: string,
  boundary?: Boundary,
): Made {
  let one = made.get(site);
  if (!one) {
    const trace = boundary && deepTrace(boundary, STACK_FRAMES);
    one = { site, formula, isLiteral: !boundary, trace, value, operands, order: 0, count: 0 };
    if (made.size < MAX_REMEMBERED || boundary) made.set(site, one);
    eventCounts.clear();
    findings.hasInfinities ||= !one.isLiteral || isUsersSource(one);
    if (boundary) startWatching();
  }
  one.value = value;
  one.operands = detachedOperands(operands.slice(0, MAX_OPERANDS));
  one.order = ++clock;
  one.count++;
  return one;
}

/** Empty where the expression says it all. */
function kindOf({ site: { place }, operands }: Made): string {
  const { operation } = place;
  if (operands.length === 0 || place.function !== undefined) return "";
  const isZero = (operand: unknown): boolean =>
    (operand === null || /^(number|string|boolean)$/.test(typeof operand)) && Number(operand) === 0;
  if (operation === "/" && isZero(operands[1])) return "a division by zero";
  const isPole = /log|atanh/.test(operation) || (/pow|\*\*/.test(operation) && isZero(operands[0]));
  return isPole || !operands.every(Number.isFinite) ? "" : "an overflow";
}

function causeOf(one: Made): string {
  const { place } = one.site;
  const expression = expressionText(place.operation, operandTexts(one.operands), one.site.traits.form);
  const kind = kindOf(one);
  return kind ? `${kind} at ${placeText(place)} (${expression})` : `${expression} at ${placeText(place)}`;
}

export function sourceOf(one: Made): InfinitySource {
  const { place, traits } = one.site;
  const operands = operandTexts(one.operands.slice(0, MAX_OPERANDS));
  const { quotes = [], generatedFile, source, form } = traits;
  const culprits = quotes.flatMap((quote, i) =>
    quote && quotes.length === operands.length && quote !== operands[i] ? `${quote} is ${operands[i]}` : [],
  );
  return {
    ...{ place, generatedFile, source, form, operands, count: one.count, kind: kindOf(one) },
    culprits: [...new Set(culprits)],
    isConstant: one.isLiteral,
    stack: one.trace && framesOf(one.trace),
  };
}

/** The likeliest first. One of the other sign may have been negated, so those count where there is no other. */
export function candidatesFor(value: number, at: Pick<Spot, "file">): Made[] {
  const all = [...made.values()];
  const isStrong = (one: Made): boolean => isComputed(one) || isUsersSource(one);
  const alike = all.filter((one) => one.value === value);
  const negated = alike.some(isStrong) ? [] : all.filter((one) => one.value !== value && isStrong(one));
  const likelihood = (one: Made): number =>
    (isComputed(one) ? 4 : 0) + (isUsersSource(one) ? 1 : 0) + (one.site.place.file === at.file ? 2 : 0);
  return [...alike, ...negated].sort((a, b) => likelihood(b) - likelihood(a) || b.order - a.order);
}

/** For a NaN that came of an infinity. `maker` is from the same expression, if any; `quote` is the operand as written. */
export function infinityNote(
  value: number,
  user: Site,
  maker: Made | undefined,
  quote = "",
): string | undefined {
  if (maker) return `The ${value} came from ${causeOf(maker)}`;
  if (/^-?Infinity$|_INFINITY$/.test(quote)) return undefined;
  const name = quote.match(/[\w$]+$/)?.[0];
  const likelihood = ({ site, formula, value: other, isLiteral }: Made): number =>
    (name && formula.split(/[^\w$]+/, 1)[0] === name ? 8 : 0) +
    (other === value ? 4 : 0) +
    (isLiteral ? 0 : 2) +
    +(site.place.file === user.place.file);
  const isPlausible = (one: Made): boolean =>
    !one.isLiteral || one.site.place.file === user.place.file || isUsersSource(one);
  const plausible = [...made.values()].filter(isPlausible);
  const candidates = plausible.toSorted((a, b) => likelihood(b) - likelihood(a) || b.order - a.order);
  if (candidates.length === 0) return undefined;
  // The first of the likeliest is often the root of the rest, so later ones must not push it out.
  const root = plausible.find((one) => likelihood(one) === likelihood(candidates[0])) as Made;
  const offered = new Set([...candidates.slice(0, MAX_OFFERED - 1), root]);
  return `The ${value} may have come (a guess) from ${[...offered].map(causeOf).join(", or from ")}`;
}
