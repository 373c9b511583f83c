// Works out which markers are in force in a block, from its own and from those around it.
import type { AnyNode } from "acorn";
import type { Carrier } from "../core/carriers/choice.js";
import { keyName, unwrapped } from "../rewrite/syntax.js";
import type { Marker } from "./markers.js";

/** Hears of a marker that cannot be compiled, and throws. */
export type Refuse = (offset: number, reason: string) => never;

/** Gives an expression for the marker's namespace, as the place that the pass has reached can spell it. */
export type Namespace = () => string;

export interface Arithmetic {
  /** `collecting` compiles as `deferring` does, and only its slow paths differ. */
  readonly mode: "checked" | "deferring";
  /** What a failure becomes. */
  readonly carrier: Carrier;
  readonly namespace: Namespace;
}

export interface Uses {
  /** With "all", any NaN raises as a condition, and where only a deferred exception would. */
  readonly isStrict: boolean | "all";
  /** Arithmetic hands a box on. */
  readonly isBoxed?: boolean;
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

export function isBoxed({ arithmetic, uses }: Region): boolean {
  return arithmetic?.carrier === "boxed" || uses?.isBoxed === true;
}

/** Whether a formula's result may be a box or a deferred object. */
export function carriesObjects({ arithmetic, uses }: Region): boolean {
  return arithmetic ? arithmetic.carrier !== "number" : uses?.isBoxed === true;
}

/** A box would be truthy, so it raises as a condition even without `strict`. */
export function checksConditions(region: Region): boolean {
  return Boolean(region.uses?.isStrict) || isBoxed(region);
}

const RUNTIMES: Record<Carrier, string> = { number: "", object: ".objects", boxed: ".boxes" };

/** An expression for the slow paths in `src/core/runtime/formulas.ts`. */
export function runtimeOf({ namespace, carrier }: Arithmetic): string {
  return `${namespace()}.operators${RUNTIMES[carrier]}`;
}

function constantOf(expression: AnyNode): unknown {
  const node = unwrapped(expression);
  // Minifiers write `true` as `!0`, and some write every string as a template.
  if (node.type === "UnaryExpression" && node.operator === "!" && node.argument.type === "Literal")
    return !node.argument.value;
  if (node.type === "TemplateLiteral" && node.expressions.length === 0) return node.quasis[0].value.cooked;
  return node.type === "Literal" ? node.value : undefined;
}

type Options = Readonly<Record<string, readonly unknown[] | undefined>>;

const CARRIERS: Options = { carrier: ["object", "boxed", "number"] };

/** The options that each marker takes, with their values. */
const OPTIONS: Partial<Record<Marker["name"], Options>> = {
  "deferring.operators": CARRIERS,
  "collecting.operators": CARRIERS,
  "checked.uses": { strict: [true, "all", false], carrier: ["boxed", "number"] },
};

function optionsOf({ name, call }: Marker, refuse: Refuse): { strict?: Uses["isStrict"]; carrier?: Carrier } {
  if (call.arguments.length === 0) return {};
  const known = OPTIONS[name] ?? refuse(call.start, `${name}() takes no arguments`);
  const options = unwrapped(call.arguments[0]);
  const properties =
    call.arguments.length === 1 && options.type === "ObjectExpression" ? options.properties : undefined;
  const given = properties?.map((one): [string, unknown] =>
    one.type === "Property" && !one.computed
      ? [keyName(one.key) ?? "", constantOf(one.value)]
      : ["", undefined],
  );
  if (given?.every(([key, value]) => Object.hasOwn(known, key) && known[key]?.includes(value)))
    return Object.fromEntries(given);
  const [[key, values]] = Object.entries(known);
  const listed = Object.entries(known).map(
    ([one, all]) => `${one} may be ${all?.map((value) => JSON.stringify(value)).join(" or ")}`,
  );
  return refuse(
    call.start,
    `${name}() takes no arguments but { ${key}: ${JSON.stringify(values?.[0])} }, written out in place; ${listed.join(", and ")}`,
  );
}

/** The region that a block's markers open inside `outer`. Under a written marker, every NaN raises. */
export function regionOf(
  markers: readonly (Marker & { readonly reach: Namespace })[],
  outer: Region,
  refuse: Refuse,
): Region {
  let { arithmetic, uses } = markers.some(({ name }) => name === "unchecked.operators") ? UNMARKED : outer;
  uses &&= { ...uses, warns: false, isFromSetting: false };
  // The carrier of `checked.uses` is the default for the marker beside it.
  for (const marker of markers.toSorted((a) => (a.name === "checked.uses" ? -1 : 1))) {
    const { name, reach: namespace } = marker;
    const { strict, carrier = uses?.isBoxed ? "boxed" : "number" } = optionsOf(marker, refuse);
    const isStrict = strict === true ? uses?.isStrict || true : (strict ?? uses?.isStrict ?? false);
    if (name === "checked.uses") uses = { isStrict, isBoxed: carrier === "boxed", warns: false };
    else if (name === "checked.operators") arithmetic = { mode: "checked", carrier: "number", namespace };
    else if (name !== "unchecked.operators") arithmetic = { mode: "deferring", carrier, namespace };
  }
  return { arithmetic, uses };
}
