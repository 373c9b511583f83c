// A framework writes to the page long after a component has made its text. But the component puts that text straight
// into the description of an element, and the framework keeps that description on the element.

import { payloadOfBits, payloadOfNumber } from "../../../core/carriers/slots.js";
import { isObject } from "../../../core/engine/values.js";
import { findings } from "../../../trace/runtime/findings.js";
import { isProxy } from "../../../trace/runtime/host.js";
import { quietGet } from "../../../trace/runtime/quiet-get.js";
import type { Sink } from "./names.js";
import { localNameOf } from "./names.js";
import type { Occurrence } from "./text-sources.js";
import { holdsNaN, occurrencesIn } from "./text-sources.js";

interface Described {
  readonly tag: string;
  /** "children", or the name of a prop or of a style. */
  readonly prop: string;
  readonly text: string;
  readonly occurrences: readonly Occurrence[];
}

/** What was described, by the description and by its props. */
const byObject = new WeakMap<object, readonly Described[]>();
/** The same by the text, as long as it is likely to be on its way. */
const byText = new Map<string, Map<string, Described>>();
const MAX_TEXTS = 256;
const MAX_PARTS = 256;
/** From the description to its props, and on to a style or a list of children. */
const DEPTH = 3;

/** The NaNs and the texts that hold one, each with its prop. */
function valuesIn(value: unknown, prop: string, depth: number): [prop: string, value: unknown][] {
  if (!isObject(value))
    return value !== value || (typeof value === "string" && holdsNaN(value)) ? [[prop, value]] : [];
  // A child with props is a description of its own.
  if (isProxy(value) || depth === 0 || (depth < DEPTH && quietGet(value, "props") !== undefined)) return [];
  const keys = depth === DEPTH ? ["props", "children"] : Object.keys(value).slice(0, MAX_PARTS);
  return keys.flatMap((key) => valuesIn(quietGet(value, key), Array.isArray(value) ? prop : key, depth - 1));
}

export function noteDescription(since: number, element: unknown): void {
  const tag = (findings.texts[0] > 0 || findings.unhandled.length > 0) && quietGet(element, "type");
  if (typeof tag !== "string") return;
  const described = valuesIn(element, "", DEPTH).flatMap(([prop, value], _, all): Described | [] => {
    if (typeof value === "string")
      return {
        tag,
        prop,
        text: value,
        occurrences: occurrencesIn(value, all.length === 1 ? since : undefined),
      };
    const { bits, tag: nanTag } = payloadOfNumber(value as number);
    return nanTag
      ? { tag, prop, text: "NaN", occurrences: [{ word: "NaN", sources: [{ bits, isGuess: false }] }] }
      : [];
  });
  for (const holder of described.length > 0 ? [element, quietGet(element, "props")] : [])
    if (isObject(holder)) byObject.set(holder, described);
  for (const one of described) {
    const key = `${tag} ${one.prop} ${one.occurrences.flatMap(({ sources }) => sources.map(({ bits, isGuess }) => [tagOfBits(bits), isGuess]))}`;
    byText.set(one.text, (byText.get(one.text) ?? new Map<string, Described>()).set(key, one));
    if (byText.size > MAX_TEXTS) byText.delete(byText.keys().next().value as string);
  }
}

function tagOfBits(bits: bigint): number {
  return payloadOfBits(bits, false).tag;
}

function isFor({ prop }: Described, { holds, property }: Sink): boolean {
  return prop === (holds === "text" ? "children" : property);
}

/** All that components have described with this text, for such a sink. */
export function describedAs(text: string, sink: Sink): Occurrence[] {
  const tag = localNameOf(sink.element);
  const all = [...(byText.get(text)?.values() ?? [])];
  return all
    .filter((one) => isFor(one, sink) && one.tag === (tag ?? one.tag))
    .flatMap(({ occurrences }) => occurrences);
}

/** What the element's own description says of this text, under whichever name its framework keeps that. */
export function describedOn(element: Element, text: string, sink: Sink): Occurrence[] {
  const described = Reflect.ownKeys(element).flatMap(
    (key) => byObject.get(quietGet(element, key) as object) ?? [],
  );
  return described
    .filter((one) => one.text === text && isFor(one, sink))
    .flatMap(({ occurrences }) => occurrences);
}

export function forgetDescriptions(): void {
  byText.clear();
}
