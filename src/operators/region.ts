// Works out which markers are in force in a block, from its own and from those around it.
import type { AnyNode } from "acorn";
import { literalValue, unwrapped } from "../rewrite/syntax.js";
import type { Marker } from "./markers.js";

/** Hears of a marker that cannot be compiled, and throws. */
export type Refuse = (offset: number, reason: string) => never;

/** Gives an expression for `checked` or `deferring`, as the place that the pass has reached can spell it. */
export interface Namespace {
  (): string;
  /** The same for the top level of the file, where that can reach it. */
  readonly atTopLevel?: string;
}

export interface Arithmetic {
  readonly mode: "checked" | "deferring";
  /** A failure becomes a deferred object, not a NaN. */
  readonly carriesObjects: boolean;
  readonly namespace: Namespace;
}

/** The two are independent: a marker of one sort leaves an enclosing marker of the other in force. */
export interface Region {
  readonly arithmetic?: Arithmetic;
  readonly uses?: Namespace;
}

export const UNMARKED: Region = {};

/** An expression for the slow paths in `src/core/helpers/operators.ts`. The region must have a marker. */
export function runtimeOf({ arithmetic, uses }: Region): string {
  const namespace = (arithmetic?.namespace ?? uses) as Namespace;
  return `${namespace()}.operators${arithmetic?.carriesObjects ? ".objects" : ""}`;
}

function carrierIn(options: AnyNode): unknown {
  if (options.type !== "ObjectExpression" || options.properties.length > 1) return undefined;
  const [property] = options.properties;
  if (!property) return "number";
  if (property.type !== "Property" || property.computed) return undefined;
  const { key } = property;
  if ((key.type === "Identifier" ? key.name : literalValue(key)) !== "carrier") return undefined;
  const value = unwrapped(property.value);
  // Some minifiers write every string as a template.
  const isPlainTemplate = value.type === "TemplateLiteral" && value.expressions.length === 0;
  return isPlainTemplate ? value.quasis[0].value.cooked : literalValue(value);
}

function asksForObjects({ name, call }: Marker, refuse: Refuse): boolean {
  if (call.arguments.length === 0) return false;
  if (name !== "deferring.operators") refuse(call.start, `${name}() takes no arguments`);
  const carrier = call.arguments.length === 1 && carrierIn(unwrapped(call.arguments[0]));
  if (carrier !== "object" && carrier !== "number")
    refuse(call.start, `${name}() takes no arguments but { carrier: "object" }, written out in place`);
  return carrier === "object";
}

/** The region that a block's markers open inside `outer`. */
export function regionOf(
  markers: readonly (Marker & { readonly reach: Namespace })[],
  outer: Region,
  refuse: Refuse,
): Region {
  let { arithmetic, uses } = markers.some(({ name }) => name === "unchecked.operators") ? UNMARKED : outer;
  for (const marker of markers) {
    const { name, reach: namespace } = marker;
    const carriesObjects = asksForObjects(marker, refuse);
    if (name === "checked.uses") uses = namespace;
    else if (name === "checked.operators") arithmetic = { mode: "checked", carriesObjects, namespace };
    else if (name === "deferring.operators") arithmetic = { mode: "deferring", carriesObjects, namespace };
  }
  return { arithmetic, uses };
}
