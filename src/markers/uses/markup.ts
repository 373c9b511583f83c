// Finds where markup shows a number: as a child or an attribute of a host element. A component's prop is only passed.
import type { AnyNode, AssignmentExpression, CallExpression, Property } from "acorn";
import { childrenOf, keyName, lastOf, propertyName, unwrapped } from "../../rewrite/syntax.js";
import {
  JSX_FACTORIES,
  MARKUP_BY_MODULE,
  type MarkupCall,
  type Shown,
  TEXT_PROPERTIES,
  UNSHOWN,
} from "../../uses/markup.js";
import { pathOf } from "../../uses/paths.js";
import { mayBeNaN } from "../../uses/values.js";
import type { Region } from "../region.js";
import type { Surroundings } from "../surroundings.js";
import { mayCarry } from "../values.js";
import { compileUse, pass } from "./checks.js";

/** The parts of JSX that are read here, which acorn's types lack. */
interface Jsx {
  readonly type: string;
  readonly name: Jsx & { readonly name?: string; readonly property?: { readonly name: string } };
  readonly openingElement?: Jsx & { readonly attributes: readonly Jsx[] };
  readonly children: readonly Jsx[];
  readonly value?: Jsx;
  readonly expression: AnyNode;
  readonly argument: AnyNode;
}

/** What is an element or text already, or is given to one as a handler. */
const SHOWS_NO_NUMBER = /^JSX|^(Arrow)?FunctionExpression$/;

/** What a function of a framework's compiled markup shows of its arguments. */
function markupCallOf({ callee }: CallExpression, { scopes }: Surroundings): MarkupCall | undefined {
  const [, module, name] = pathOf(callee, scopes)?.match(/^(?:node:(.+)|React)\.(\w+)$/) ?? [];
  return MARKUP_BY_MODULE.get(module)?.get(name) ?? JSX_FACTORIES.get(name);
}

class Markup {
  constructor(
    private readonly around: Surroundings,
    private readonly region: Region,
  ) {}

  /** Only the branches of a choice are shown, and in a list, each item. */
  #visitParts(node: AnyNode, visit: (part: AnyNode) => void): boolean {
    if (node.type === "ArrayExpression") {
      for (const item of node.elements) if (item) visit(item.type === "SpreadElement" ? item.argument : item);
    } else if (node.type === "ConditionalExpression") {
      this.around.visit(node.test);
      [node.consequent, node.alternate].forEach(visit);
    }
    return node.type === "ArrayExpression" || node.type === "ConditionalExpression";
  }

  value(expression: AnyNode, isTolerant = false): void {
    const { around, region } = this;
    const node = unwrapped(expression);
    if (this.#visitParts(node, (part) => this.value(part, isTolerant))) return;
    const isElement =
      SHOWS_NO_NUMBER.test(node.type) || (node.type === "CallExpression" && markupCallOf(node, around));
    if (isElement || !mayCarry(node, around.scopes, region) || around.guards.excuses(node))
      around.visit(expression);
    else compileUse(around, region, expression, (compiler) => compiler.shown(isTolerant));
  }

  /** `visit` takes each value, with its name where that is written out. */
  #record(expression: AnyNode, isTolerant: boolean, visit: (value: AnyNode, name?: string) => void): void {
    const { around, region } = this;
    const node = unwrapped(expression.type === "SpreadElement" ? expression.argument : expression);
    const again = (part: AnyNode): void => this.#record(part, isTolerant, visit);
    if (this.#visitParts(node, again)) return;
    if (node.type === "ArrowFunctionExpression" && node.expression && node.params.length === 0) {
      // Svelte works a spread's attributes out anew in a function.
      around.visitReturning(node, again);
    } else if (node.type === "CallExpression" && markupCallOf(node, around)?.merges) {
      node.arguments.forEach(again);
    } else if (node.type === "ObjectExpression") {
      for (const part of node.properties)
        part.type === "Property" ? this.#property(part, visit) : again(part.argument);
    } else {
      around.visit(node);
      const isChecked = node.type === "CallExpression" && markupCallOf(node, around);
      if (!isChecked && mayCarry(node, around.scopes, region))
        pass(around, region, node, {
          through: "$record",
          operation: "show",
          offset: node.start,
          isTolerant,
        });
    }
  }

  #property(property: Property, visit: (value: AnyNode, name?: string) => void): void {
    const { around } = this;
    const { key, value, computed, shorthand, kind, method } = property;
    if (kind !== "init" || method) return void around.visit(property);
    if (computed) around.visit(key);
    const before = around.edits.count;
    visit(value, computed ? undefined : keyName(key));
    if (shorthand && around.edits.count > before) around.edits.prepend(property.start, `${keyName(key)}:`);
  }

  style(node: AnyNode): void {
    this.#record(node, true, (value) => this.value(value, true));
  }

  attribute(value: AnyNode, name = ""): void {
    if (UNSHOWN.includes(name)) this.around.visit(value);
    else if (name === "style") this.style(value);
    else this.value(value);
  }

  attributes(node: AnyNode): void {
    this.#record(node, false, (value, name) => this.attribute(value, name));
  }

  argument(node: AnyNode, sort: Shown | undefined): void {
    if (sort) this[sort](node.type === "SpreadElement" ? node.argument : node);
    else this.around.visit(node);
  }
}

function isHost(type: AnyNode | undefined, around: Surroundings): boolean {
  const node = type && lastOf(type);
  if (node?.type === "Literal") return typeof node.value === "string";
  return (
    node?.type === "TemplateLiteral" || (!!node && /\.Fragment$/.test(pathOf(node, around.scopes) ?? ""))
  );
}

/** Returns whether the call is one that markup was compiled to, and so has been visited. */
export function visitMarkupCall(around: Surroundings, region: Region, call: CallExpression): boolean {
  const { shows, ofHost } = markupCallOf(call, around) ?? {};
  if (!shows || (ofHost && !isHost(call.arguments[0], around))) return false;
  const markup = new Markup(around, region);
  for (const [i, argument] of call.arguments.entries())
    markup.argument(argument, shows[ofHost ? Math.min(i, shows.length - 1) : i]);
  return true;
}

/** The same for JSX as it is written. */
export function visitJsx(around: Surroundings, region: Region, node: AnyNode): boolean {
  const { openingElement, children } = node as unknown as Jsx;
  const { type, name, property } = openingElement?.name ?? {};
  const isFragment = !openingElement || (property?.name ?? name) === "Fragment";
  if (
    !isFragment &&
    type !== "JSXNamespacedName" &&
    !/^[a-z]/.test(type === "JSXIdentifier" ? (name as string) : "")
  )
    return false;
  const markup = new Markup(around, region);
  const isFilled = (part: Jsx | undefined): part is Jsx =>
    part?.type === "JSXExpressionContainer" && (part.expression.type as string) !== "JSXEmptyExpression";
  for (const part of openingElement?.attributes ?? []) {
    if (part.type === "JSXSpreadAttribute") markup.attributes(part.argument);
    else if (isFilled(part.value)) markup.attribute(part.value.expression, String(part.name.name));
    else childrenOf(part as unknown as AnyNode).forEach((child) => void around.visit(child));
  }
  for (const child of children)
    isFilled(child) ? markup.value(child.expression) : around.visit(child as unknown as AnyNode);
  return true;
}

/** `node.textContent = total` and `node.style.width = size`. */
export function visitShowing(around: Surroundings, region: Region, node: AssignmentExpression): boolean {
  const target = unwrapped(node.left);
  if (node.operator !== "=" || target.type !== "MemberExpression" || target.object.type === "Super")
    return false;
  const holder = unwrapped(target.object);
  const isStyle = holder.type === "MemberExpression" && propertyName(holder) === "style";
  const isShown = isStyle || TEXT_PROPERTIES.includes(propertyName(target) ?? "");
  if (!isShown || !mayBeNaN(node.right, around.scopes) || around.guards.excuses(node.right)) return false;
  compileUse(around, region, node, (compiler) => compiler.showing(target, node.right, isStyle));
  return true;
}
