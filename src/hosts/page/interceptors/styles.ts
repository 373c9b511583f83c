// Watches for NaNs that reach a page's inline styles and style sheets.

import { interceptAccessor } from "../../../trace/runtime/intercept.js";
import { isAmiss, noteValue } from "./arrivals.js";
import type { Sink } from "./names.js";
import { prototypeOf, quoted, setAs } from "./names.js";
import { holders, noteGoodValue, observeSetters } from "./sink.js";

/** Of the styles that were taken before the first birth, so many of the latest are watched. */
const MAX_EARLY = 1024;
const TYPES = ["CSSStyleDeclaration", "CSSStyleProperties", "CSS2Properties"];

const early: WeakRef<object>[] = [];
let earlyCount = 0;
let adopt: ((style: object) => void) | undefined;

export function asStyle(style: unknown, name: string, property: unknown = name): Sink {
  const [set, what] = name === "cssText" ? ["style", "`style`"] : [property, `${quoted(property)} style`];
  return setAs(name, set, holders.get(style as object) ?? style, what);
}

function dashed(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`).replace(/^webkit-/, "-webkit-");
}

/**
 * Chromium has no setters for CSS properties, but lets those of a prototype take their place. Only inline styles are
 * given this prototype, so computed ones stay as they are.
 */
function prototypeWithSetters(sample: CSSStyleDeclaration, natives: CSSStyleDeclaration): object {
  const prototype = Object.create(Object.getPrototypeOf(sample));
  const names = new Set<unknown>();
  for (const key of Object.keys(sample)) {
    const property = dashed(key);
    if (key in prototype || !CSS.supports(property, "initial")) continue;
    for (const name of [key, property, key.replace(/^webkit/, "Webkit")]) {
      if (!(name in sample) || names.has(name)) continue;
      names.add(name);
      Object.defineProperty(prototype, name, {
        configurable: true,
        get(): string {
          return natives.getPropertyValue.call(this, property);
        },
        set: function assigned(this: unknown, value: string): void {
          if (isAmiss(value)) noteValue(value, asStyle(this, name), assigned);
          else noteGoodValue(this, () => asStyle(this, name));
          natives.setProperty.call(this, property, value);
        },
      });
    }
  }
  // Programs test for a CSS feature in this way.
  function hasOwn(this: object, name: PropertyKey): boolean {
    return names.has(name) || Object.hasOwn(this, name);
  }
  return Object.defineProperty(prototype, "hasOwnProperty", {
    value: hasOwn,
    writable: true,
    configurable: true,
  });
}

/** Returns what is left to do at the first birth. */
export function observeStyles(): () => void {
  const { setProperty, getPropertyValue } = CSSStyleDeclaration.prototype;
  const sample = document.createElementNS("http://www.w3.org/1999/xhtml", "div").style;
  for (const type of ["HTMLElement", "SVGElement", "MathMLElement"]) {
    interceptAccessor(prototypeOf(type), "style", "get", (get, self, args) => {
      const style = Reflect.apply(get, self, args) as object;
      if (!holders.has(style)) {
        holders.set(style, self);
        if (!adopt) early[earlyCount++ % MAX_EARLY] = new WeakRef(style);
      }
      adopt?.(style);
      return style;
    });
  }
  return () => {
    for (const type of TYPES) observeSetters(prototypeOf(type), (self, name) => asStyle(self, name));
    if (!Object.hasOwn(sample, "width")) return;
    const usual = Object.getPrototypeOf(sample);
    let watching: object | undefined;
    adopt = (style) => {
      if (Object.getPrototypeOf(style) !== usual) return;
      watching ??= prototypeWithSetters(sample, { setProperty, getPropertyValue } as CSSStyleDeclaration);
      Reflect.setPrototypeOf(style, watching);
    };
    for (const style of early.splice(0).map((held) => held.deref())) if (style) adopt(style);
  };
}
