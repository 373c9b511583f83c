// Holds the helpers for watching a sink, which is a property or method by which a value reaches a page. They
// find the NaN in the value, and name where it went.

import { type FloatArray, payloadOfSlot } from "../../../core/carriers/slots.js";
import { typedArrayName } from "../../../core/engine/describe.js";
import type { Boundary } from "../../../core/exceptions/stack.js";
import { USES } from "../../../trace/model/events.js";
import { findings, isWatching } from "../../../trace/runtime/findings.js";
import { isProxy } from "../../../trace/runtime/host.js";
import { intercept, interceptAccessor, type Method } from "../../../trace/runtime/intercept.js";
import { quietGet } from "../../../trace/runtime/quiet-get.js";
import { tagOfNumber } from "../../../trace/runtime/sites/births.js";
import { type Event, noteBits, noteNumber } from "../../../trace/runtime/sites/fates.js";
import { isInfinite } from "../../../trace/runtime/sites/infinities.js";
import { noteInfinity } from "../../../trace/runtime/sites/infinity-uses.js";
import { addInfiniteTarget, guessedTargets } from "./targets.js";
import { sourcesOf } from "./text-sources.js";

export interface Sink {
  /** The property or method. */
  readonly name: string;
  readonly how: string;
  readonly element?: object;
}

/** Asked only once a NaN has been found. */
export type SinkOf = (self: unknown, name: string, args: unknown[]) => Sink;

const MAX_EVENTS = 1000;
const MAX_PER_ARRAY = 256;
const MAX_NAME = 60;
const UNNAMED: Event = { kind: "page" };

const { apply } = Reflect;
const events = new Map<string, Event>();

function eventOf(how: string): Event {
  if (!events.has(how) && events.size < MAX_EVENTS) events.set(how, { kind: "page", sink: how });
  return events.get(how) ?? UNNAMED;
}

export function prototypeOf(name: string): object | undefined {
  return Reflect.get(globalThis, name)?.prototype;
}

/** Reads a property as the platform defines it, whatever a subclass has put in its way. */
export function nativeGetter<Value>(type: string, name: string): (self: unknown) => Value | undefined {
  const get = Object.getOwnPropertyDescriptor(prototypeOf(type) ?? {}, name)?.get;
  return (self) => {
    try {
      return get?.call(self);
    } catch {
      return undefined;
    }
  };
}

export const localNameOf = nativeGetter<string>("Element", "localName");

export function quoted(name: unknown): string {
  return `\`${typeof name === "string" ? name.slice(0, MAX_NAME) : "?"}\``;
}

/** "`<circle>`", or "a Path2D". */
export function nameOf(thing: unknown): string {
  const tag = localNameOf(thing);
  if (tag !== undefined) return quoted(`<${tag}>`);
  const type = quietGet(thing, Symbol.toStringTag);
  return typeof type === "string" ? `${/^([AEIOU]|SVG)/.test(type) ? "an" : "a"} ${type}` : "an object";
}

export function sinkAt(name: string, what: string, thing: unknown): Sink {
  const element = localNameOf(thing) === undefined ? undefined : (thing as object);
  return { name, how: `${what} of ${nameOf(thing)}`, element };
}

function quotesInfinity(text: string): boolean {
  return findings.infinities.size > 0 && text.includes("Infinity");
}

export function isAmiss(value: unknown): boolean {
  if (typeof value === "string") return value.includes("NaN") || quotesInfinity(value);
  return value !== value || isInfinite(value);
}

/** For a value that `isAmiss`. */
export function noteValue(value: unknown, { name, how, element }: Sink, boundary: Boundary): void {
  if (isInfinite(value)) {
    addInfiniteTarget(how, element);
    noteInfinity(value as number, eventOf(how), boundary);
  } else if (typeof value !== "string") {
    if (element && tagOfNumber(value as number) === 0) guessedTargets.add(element);
    noteNumber(value as number, eventOf(how), boundary, { element });
  } else {
    // An infinity in text was noted when it became text.
    if (quotesInfinity(value)) addInfiniteTarget(USES.text.words, element);
    for (const { bits, isGuess } of sourcesOf(value, name)) {
      if (isGuess && element) guessedTargets.add(element);
      noteBits(bits, eventOf(how), boundary, { element, isGuess });
    }
  }
}

function firstNaN(array: FloatArray, start: number, end: number): number {
  for (let i = start; i < end; i++) if (array[i] !== array[i]) return i;
  return -1;
}

/** A float array is read as bits, which is exact on every engine. */
export function noteList(list: object, sinkOf: () => Sink, boundary: Boundary, start = 0, count = 0): void {
  const type = typedArrayName(list);
  if (type === "Float32Array" || type === "Float64Array") {
    const array = list as FloatArray;
    const end = count > 0 ? Math.min(array.length, start + count) : array.length;
    let index = firstNaN(array, start, end);
    if (index < 0) return;
    const { how, element } = sinkOf();
    for (let found = 0; index >= 0 && found < MAX_PER_ARRAY; found++, index = firstNaN(array, index + 1, end))
      noteBits(payloadOfSlot(array, index).bits, eventOf(how), boundary, { element });
  } else if (!isProxy(list) && Array.isArray(list) && apply(includes, list, NAN)) {
    const end = count > 0 ? Math.min(list.length, start + count) : list.length;
    for (let i = start; i < end; i++) {
      const value = quietGet(list, i);
      if (value !== value) noteValue(value, sinkOf(), boundary);
    }
  }
}

const { includes } = Array.prototype;
const NAN = [Number.NaN];

/** Watches the arguments from `first` on. The first birth may be one of them, so this cannot wait for it. */
export function observeMethods(
  holder: object | undefined,
  names: readonly string[],
  sinkOf: SinkOf,
  first = 0,
): void {
  for (const name of names) {
    if (!holder || !Object.hasOwn(holder, name)) continue;
    intercept(holder, name, function called(method: Method, self: unknown, args: unknown[]): unknown {
      if (isWatching())
        for (let i = first; i < args.length; i++)
          if (isAmiss(args[i])) noteValue(args[i], sinkOf(self, name, args), called);
      return apply(method, self, args);
    });
  }
}

export function observeSetters(holder: object | undefined, sinkOf: SinkOf, names = namesIn(holder)): void {
  for (const name of names) {
    interceptAccessor(holder, name, "set", function assigned(set, self, args): unknown {
      if (isWatching() && isAmiss(args[0])) noteValue(args[0], sinkOf(self, name, args), assigned);
      return apply(set, self, args);
    });
  }
}

/** Without the event handlers, which take no number. */
export function namesIn(holder: object | undefined): string[] {
  return Object.getOwnPropertyNames(holder ?? {}).filter((name) => !/^on[a-z]+$|^constructor$/.test(name));
}
