// Watches for NaNs that reach a page's text, its attributes, or the properties that reflect them.

import { interceptAccessor, isNew } from "../../../trace/runtime/intercept.js";
import { isAmiss, noteValue } from "./arrivals.js";
import type { Sink } from "./names.js";
import { nativeGetter, prototypeOf, quoted, setAs, sinkAt } from "./names.js";
import { namesIn, observeSetters, type SinkOf } from "./sink.js";
import { asStyle } from "./styles.js";

const TEXT = /^(textContent|innerText|outerText|nodeValue|data|text)$/;
const MARKUP = /^(innerHTML|insertAdjacentHTML|setHTMLUnsafe)$/;
const ADDS_TEXT = /^(append|prepend|replaceChildren)$/;
/** A framework keeps their setters from the start, so these cannot wait for a birth. */
const EARLY = "Node Element CharacterData HTMLInputElement HTMLTextAreaElement HTMLSelectElement".split(" ");
const LATE = /^((HTML|SVG)\w*Element|SVG(Length|Number|Angle|Animated(Number|Integer|String))|Attr)$/;

const nodeTypeOf = nativeGetter<number>(prototypeOf("Node"), "nodeType");
const parentOf = nativeGetter<object>(prototypeOf("Node"), "parentElement");
const TEXT_NODE = 3;

/** For the likes of `circle.r.baseVal`: the element, and its attribute. */
const owners = new WeakMap<object, [element: unknown, name: string]>();

function asText(self: unknown, name: string): Sink {
  const isText = nodeTypeOf(self) === TEXT_NODE;
  const holder = isText ? parentOf(self) : self;
  const how = holder ? setAs(name, name, holder, "text").how : "written to a text node";
  return { name, how, element: self as Node, isSet: true, holds: "text" };
}

/** The sinks that parse their text, or add it to the element's own. */
function withContent(sink: Sink): Sink {
  if (MARKUP.test(sink.name)) return { ...sink, holds: "markup" };
  return ADDS_TEXT.test(sink.name) ? { ...sink, holds: "text" } : sink;
}

const asProperty: SinkOf = (self, name) => {
  if (TEXT.test(name) && nodeTypeOf(self) !== undefined) return asText(self, name);
  const [element, attribute] = owners.get(self as object) ?? [self, name];
  return withContent(setAs(name, attribute, element));
};

export const asArgument: SinkOf = (self, name) =>
  withContent(sinkAt(name, `passed to ${quoted(name)}`, self));

/** The methods of the table that do more than take an argument. */
export const SINKS: Readonly<Record<string, SinkOf | undefined>> = {
  setAttribute: (self, name, args) => setAs(name, args[0], self),
  setAttributeNS: (self, name, args) => setAs(name, args[1], self),
  setProperty: (self, name, args) => asStyle(self, name, args[0]),
  ...Object.fromEntries(
    ["appendData", "insertData", "replaceData", "createTextNode"].map((name) => [name, asText]),
  ),
};

function observeOwnership(prototype: object, names: readonly string[], isPart: boolean): void {
  for (const name of names) {
    interceptAccessor(prototype, name, "get", (get, self, args) => {
      const value = Reflect.apply(get, self, args);
      const owner = isPart ? owners.get(self as object) : ([self, name] as [unknown, string]);
      if (owner && typeof value === "object" && value !== null) owners.set(value, owner);
      return value;
    });
  }
}

/** `dataset` has no setters to wrap, so it is compared once the code that took it has run. */
function observeDataset(prototype: object | undefined): void {
  const taken = new Map<unknown, [DOMStringMap, DOMStringMap]>();
  function compare(): void {
    const all = [...taken];
    taken.clear();
    for (const [element, [dataset, earlier]] of all)
      for (const [key, value] of Object.entries(dataset))
        if (value !== earlier[key] && isAmiss(value))
          noteValue(value, setAs(key, `dataset.${key}`, element), compare);
  }
  interceptAccessor(prototype, "dataset", "get", (get, self, args) => {
    const dataset = Reflect.apply(get, self, args) as DOMStringMap;
    if (taken.size === 0) void Promise.resolve().then(compare);
    if (!taken.has(self)) taken.set(self, [dataset, { ...dataset }]);
    return dataset;
  });
}

function observeProperties(type: string): void {
  const prototype = prototypeOf(type);
  // `style` is forwarded to `cssText`.
  if (prototype && isNew(prototype))
    observeSetters(
      prototype,
      asProperty,
      namesIn(prototype).filter((name) => name !== "style"),
    );
}

/** A setter is looked up after its value is made, so even the first NaN meets these. */
export function observeDomAfterBirth(): void {
  for (const type of Object.getOwnPropertyNames(globalThis).filter((name) => LATE.test(name))) {
    observeProperties(type);
    const prototype = prototypeOf(type);
    if (prototype && /^SVG\w+Element$/.test(type)) observeOwnership(prototype, namesIn(prototype), false);
  }
  observeOwnership(prototypeOf("SVGAnimatedLength") ?? {}, ["baseVal"], true);
  observeSetters(prototypeOf("Document"), asProperty, ["title"]);
  for (const type of ["HTMLElement", "SVGElement"]) observeDataset(prototypeOf(type));
}

export function observeDom(): void {
  for (const type of EARLY) observeProperties(type);
  observeSetters(prototypeOf("ShadowRoot"), asProperty, ["innerHTML"]);
}
