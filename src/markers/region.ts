// Works out which markers are in force in a block, from its own and from those around it.
import type { AnyNode } from "acorn";
import { keyName, unwrapped } from "../rewrite/syntax.js";
import type { Marker } from "./markers.js";

/** Hears of a marker that cannot be compiled, and throws. */
export type Refuse = (offset: number, reason: string) => never;

/** Gives an expression for `checked` or `deferring`, as the place that the pass has reached can spell it. */
export type Namespace = () => string;

export interface Arithmetic {
  readonly mode: "checked" | "deferring";
  /** A failure becomes a deferred object, not a NaN. */
  readonly carriesObjects: boolean;
  readonly namespace: Namespace;
}

export interface Uses {
  readonly isStrict: boolean;
  /** A NaN that the program did not defer goes on, with a warning. */
  readonly warns: boolean;
  /** No marker is written around it. */
  readonly isFromSetting?: boolean;
}

/** The two are independent: a marker of one sort leaves an enclosing marker of the other in force. */
export interface Region {
  readonly arithmetic?: Arithmetic;
  readonly uses?: Uses;
}

export const UNMARKED: Region = {};

/** An expression for the slow paths in `src/core/runtime/formulas.ts`. */
export function runtimeOf({ namespace, carriesObjects }: Arithmetic): string {
  return `${namespace()}.operators${carriesObjects ? ".objects" : ""}`;
}

function constantOf(expression: AnyNode): unknown {
  const node = unwrapped(expression);
  // Minifiers write `true` as `!0`, and some write every string as a template.
  if (node.type === "UnaryExpression" && node.operator === "!" && node.argument.type === "Literal")
    return !node.argument.value;
  if (node.type === "TemplateLiteral" && node.expressions.length === 0) return node.quasis[0].value.cooked;
  return node.type === "Literal" ? node.value : undefined;
}

/** The one option that a marker takes, and its values. */
const OPTIONS: Partial<Record<Marker["name"], [key: string, ...values: unknown[]]>> = {
  "deferring.operators": ["carrier", "object", "number"],
  "checked.uses": ["strict", true, false],
};

function optionOf({ name, call }: Marker, refuse: Refuse): unknown {
  if (call.arguments.length === 0) return undefined;
  const [key, ...values] = OPTIONS[name] ?? refuse(call.start, `${name}() takes no arguments`);
  const options = unwrapped(call.arguments[0]);
  if (call.arguments.length === 1 && options.type === "ObjectExpression" && options.properties.length <= 1) {
    const [property] = options.properties;
    if (!property) return undefined;
    const isNamed = property.type === "Property" && !property.computed && keyName(property.key) === key;
    if (isNamed && values.includes(constantOf(property.value))) return constantOf(property.value);
  }
  const example = `{ ${key}: ${JSON.stringify(values[0])} }`;
  return refuse(call.start, `${name}() takes no arguments but ${example}, written out in place`);
}

/** The region that a block's markers open inside `outer`. Under a written marker, every NaN raises. */
export function regionOf(
  markers: readonly (Marker & { readonly reach: Namespace })[],
  outer: Region,
  refuse: Refuse,
): Region {
  let { arithmetic, uses } = markers.some(({ name }) => name === "unchecked.operators") ? UNMARKED : outer;
  uses &&= { ...uses, warns: false, isFromSetting: false };
  for (const marker of markers) {
    const { name, reach: namespace } = marker;
    const option = optionOf(marker, refuse);
    const carriesObjects = option === "object";
    if (name === "checked.uses") uses = { isStrict: Boolean(option ?? uses?.isStrict), warns: false };
    else if (name === "checked.operators") arithmetic = { mode: "checked", carriesObjects, namespace };
    else if (name === "deferring.operators") arithmetic = { mode: "deferring", carriesObjects, namespace };
  }
  return { arithmetic, uses };
}
