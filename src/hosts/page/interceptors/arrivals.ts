// Records that a NaN or an infinity has arrived at a sink: as a use of its site, and as shown by the sink's node.

import { payloadOfBits, payloadOfNumber } from "../../../core/carriers/slots.js";
import type { Boundary } from "../../../core/exceptions/stack.js";
import { USES } from "../../../trace/model/events.js";
import { siteKey } from "../../../trace/model/records.js";
import type { Site } from "../../../trace/runtime/findings.js";
import { findings } from "../../../trace/runtime/findings.js";
import { nanOfDate } from "../../../trace/runtime/preserve/dates.js";
import type { Event } from "../../../trace/runtime/sites/events.js";
import { noteBits } from "../../../trace/runtime/sites/fates.js";
import { isInfinite } from "../../../trace/runtime/sites/infinities.js";
import { noteInfinity } from "../../../trace/runtime/sites/infinity-uses.js";
import { later } from "../../../trace/runtime/sites/latest-text.js";
import { describedAs, describedOn } from "./descriptions.js";
import type { Sink } from "./names.js";
import { setAs } from "./names.js";
import type { Owners, Shown } from "./shown.js";
import { setShown, shownAt, showsAnything } from "./shown.js";
import type { Occurrence, Source } from "./text-sources.js";
import { holdsNaN, occurrencesIn, placesIn, takeStraight } from "./text-sources.js";

const MAX_EVENTS = 1000;
const UNNAMED: Event = { kind: "page" };
const AS_TEXT = "text";

const events = new Map<string, Event>();
let isPaused = false;

export function eventOf(how: string): Event {
  if (!events.has(how) && events.size < MAX_EVENTS) events.set(how, { kind: "page", sink: how });
  return events.get(how) ?? UNNAMED;
}

function quotesInfinity(text: string): boolean {
  return findings.infinities.size > 0 && text.includes("Infinity");
}

/** For the tracer's own elements, which quote NaNs and infinities. */
export function withoutSinks(action: () => void): void {
  isPaused = true;
  try {
    action();
  } finally {
    isPaused = false;
  }
}

export function isAmiss(value: unknown): boolean {
  if (isPaused) return false;
  if (typeof value === "string") return holdsNaN(value) || quotesInfinity(value);
  // A sink makes text of a Date by itself.
  return value !== value || isInfinite(value) || nanOfDate(value) !== undefined;
}

function add(owners: Owners, key: string, isGuess: boolean): void {
  owners.set(key, isGuess && owners.get(key) !== false);
}

/** Returns whose NaN it is. */
export function noteArrival(bits: bigint, how: string, boundary: Boundary, isGuess = false): Owners {
  const owners: Owners = new Map();
  const onSite = ({ place }: Site, isGuessed: boolean): void => add(owners, siteKey(place), isGuessed);
  noteBits(bits, eventOf(how), boundary, { isGuess, onSite });
  return owners;
}

/** Notes each source once, and gives a function that tells the owners of any of them. */
function noteSources(
  occurrences: readonly Occurrence[],
  how: string,
  boundary: Boundary,
): (some: readonly Occurrence[]) => Owners {
  const byTag = new Map<number, Owners>();
  const tagOf = ({ bits }: Source): number => payloadOfBits(bits, false).tag;
  const sources = occurrences
    .flatMap((one) => one.sources)
    .sort((a, b) => Number(a.isGuess) - Number(b.isGuess));
  for (const source of sources)
    if (!byTag.has(tagOf(source)))
      byTag.set(tagOf(source), noteArrival(source.bits, how, boundary, source.isGuess));
  return (some) => {
    const owners: Owners = new Map();
    for (const { sources, isByOrder = false } of some)
      for (const source of sources)
        for (const [key, isGuess] of byTag.get(tagOf(source)) ?? [])
          add(owners, key, isGuess || source.isGuess || isByOrder);
    return owners;
  };
}

const asGuesses = (owners: Owners): Owners => new Map([...owners.keys()].map((key) => [key, true]));

/** Finds the nodes that markup has become. Their NaNs stand in the same order as in its text. */
function showInMarkup(
  root: Node,
  occurrences: readonly Occurrence[],
  ownersOf: (some: readonly Occurrence[]) => Owners,
): void {
  const found: { node: Node; place: string; word: string }[] = [];
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_TEXT);
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    if (showsAnything(node)) continue;
    const parts =
      node instanceof Element ? [...node.attributes] : [{ name: AS_TEXT, value: node.nodeValue ?? "" }];
    for (const { name, value } of parts) {
      const place = node instanceof Element ? setAs(name, name, node).how : name;
      for (const { word } of placesIn(value)) found.push({ node, place, word });
      if (!(node instanceof Element) && quotesInfinity(value))
        setShown(node, "infinity", { owners: new Map([[USES.text.words, true]]), word: "Infinity" });
    }
  }
  for (const [i, { node, place, word }] of found.entries()) {
    const owners =
      found.length === occurrences.length ? ownersOf([occurrences[i]]) : asGuesses(ownersOf(occurrences));
    for (const [key, isGuess] of shownAt(node, place)?.owners ?? []) add(owners, key, isGuess);
    setShown(node, place, { owners, word: place === AS_TEXT ? word : undefined });
  }
}

function noteText(text: string, sink: Sink, boundary: Boundary): Shown | undefined {
  const { name, how, element, holds } = sink;
  const since = takeStraight(text, name);
  const described = since === undefined ? describedAs(text, sink) : [];
  const own = occurrencesIn(text, since);
  // A component's text has been used up by its description, so what is left is another's, or as old.
  const isOwn = described.length === 0 || own.some(({ sources }) => sources.some(({ isGuess }) => !isGuess));
  const occurrences = isOwn ? own : described;
  const ownersOf = noteSources(occurrences, how, boundary);
  if (holds === "markup" && element) {
    later(() =>
      showInMarkup(name === "insertAdjacentHTML" ? (element.parentNode ?? element) : element, own, ownersOf),
    );
    return undefined;
  }
  const owners = isOwn ? ownersOf(own) : asGuesses(ownersOf(described));
  // An infinity in text was noted when it became text.
  if (quotesInfinity(text)) add(owners, USES.text.words, true);
  const ownersOn = (holder: Element): Owners | undefined => {
    const known = ownersOf(describedOn(holder, text, sink));
    return known.size > 0 ? known : undefined;
  };
  return { owners, word: occurrences[0]?.word ?? "Infinity", ownersOn: isOwn ? undefined : ownersOn };
}

/** For a value that `isAmiss`. */
export function noteValue(value: unknown, sink: Sink, boundary: Boundary): void {
  const { how, holds } = sink;
  let what: Shown | undefined;
  if (typeof value === "string") what = noteText(value, sink, boundary);
  else if (isInfinite(value)) {
    noteInfinity(value as number, eventOf(how), boundary);
    what = { owners: new Map([[how, true]]), word: "Infinity" };
  } else {
    const { bits } = payloadOfNumber(nanOfDate(value) ?? (value as number));
    what = { owners: noteArrival(bits, how, boundary), word: value === value ? "Invalid Date" : "NaN" };
  }
  if (what) showAt(sink, { ...what, word: holds === "text" ? what.word : undefined });
}

/** A value that is set takes the place of the one before, and what is drawn or appended joins it. */
export function showAt({ how, element, isSet }: Sink, what: Shown): void {
  if (!element) return;
  for (const [key, isGuess] of (!isSet && shownAt(element, how)?.owners) || [])
    add(what.owners, key, isGuess);
  setShown(element, how, what);
}
