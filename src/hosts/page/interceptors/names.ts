// Names a sink, which is a property or method by which a value reaches a page.
import { quietGet } from "../../../trace/runtime/quiet-get.js";

export interface Sink {
  /** The property or method. */
  readonly name: string;
  readonly how: string;
  /** The attribute, property or style that is set. */
  readonly property?: unknown;
  readonly element?: Node;
  /** The value takes the place of the one that was set there before. */
  readonly isSet?: boolean;
  /** The value becomes the node's text, or is parsed into nodes. */
  readonly holds?: "text" | "markup";
}

const MAX_NAME = 60;

export function prototypeOf(name: string): object | undefined {
  return Reflect.get(globalThis, name)?.prototype;
}

/** Reads a property as the platform defines it, whatever a subclass has put in its way. */
export function nativeGetter<Value>(
  prototype: object | undefined,
  name: string,
): (self: unknown) => Value | undefined {
  const get = Object.getOwnPropertyDescriptor(prototype ?? {}, name)?.get;
  return (self) => {
    try {
      return get?.call(self);
    } catch {
      return undefined;
    }
  };
}

export const localNameOf = nativeGetter<string>(prototypeOf("Element"), "localName");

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
  const element = localNameOf(thing) === undefined ? undefined : (thing as Element);
  return { name, how: `${what} of ${nameOf(thing)}`, element };
}

export function setAs(name: string, property: unknown, thing: unknown, what = quoted(property)): Sink {
  return { ...sinkAt(name, `set as the ${what}`, thing), property, isSet: true };
}
