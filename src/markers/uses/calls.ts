// Checks what a call gives to a built-in. The call itself stays as written, so a user's own method sees no change.
import type {
  AnyNode,
  CallExpression,
  MemberExpression,
  NewExpression,
  TaggedTemplateExpression,
} from "acorn";
import { assignmentsIn, type Scopes } from "../../rewrite/scopes.js";
import { keyName, propertyName, unwrapped } from "../../rewrite/syntax.js";
import { FUNCTIONS, METHODS, ownersOf, usesOfArgument } from "../../uses/lookup.js";
import { pathOf } from "../../uses/paths.js";
import { CALLS_BACK, type Part, type Row } from "../../uses/table.js";
import { checksConditions, type Region } from "../region.js";
import type { RuntimeName } from "../runtime.js";
import type { Surroundings, UseAt } from "../surroundings.js";
import { mayBeObject, mayCarry } from "../values.js";
import { pass, visitAsText, visitCondition, visitNumber, visitQuoted, visitUsed } from "./checks.js";

type Call = CallExpression | NewExpression;

/** Stands for the holder of a function, which is known to be the built-in. */
const NO_HOLDER = "void 0";

function inForce(rows: readonly Row[] | undefined, region: Region): readonly Row[] {
  return rows?.filter(({ sort }) => sort !== "condition" || checksConditions(region)) ?? [];
}

/** Whether it may be the `format` of one of `Intl`'s formatters, which is made to be taken from it. */
function isFormat(expression: AnyNode, scopes: Scopes): boolean {
  const node = unwrapped(expression);
  if (node.type === "MemberExpression") return propertyName(node) === "format";
  const binding = node.type === "Identifier" ? scopes.bindingOf(node.name) : undefined;
  return binding?.kind === "const" && binding.key === "format";
}

class CallChecker {
  constructor(
    private readonly around: Surroundings,
    private readonly region: Region,
    private readonly call: Call,
    private readonly rows: readonly Row[],
    private readonly name: string,
    private readonly holder: string,
    /** Where a stack should point. */
    private readonly offset: number,
  ) {}

  /** Those of the rows that a guard does not excuse for this value. */
  #unexcused(rows: readonly Row[], value: AnyNode): Row[] {
    return rows.filter(({ sort }) => sort !== "text" || !this.around.guards.excuses(value));
  }

  rowsFor(part: Part, value: AnyNode, position = 0): Row[] {
    return this.#unexcused(
      this.rows.filter((row) => row.part === part && row.first === position),
      value,
    );
  }

  /** The holder and the classes, as the runtime takes them. */
  #method(rows: readonly Row[]): string {
    const owners = this.holder === NO_HOLDER ? undefined : ownersOf(rows);
    return `${this.holder},${typeof owners === "string" ? `"${owners}"` : (owners ?? "void 0")}`;
  }

  #use(rows: readonly Row[] = []): UseAt {
    return {
      operation: this.name,
      offset: this.offset,
      isTolerant: rows.length > 0 && rows.every(({ isTolerant }) => isTolerant),
    };
  }

  pass(node: AnyNode, through: RuntimeName, rest: readonly string[] = [], use: Partial<UseAt> = {}): void {
    pass(this.around, this.region, node, { ...this.#use(), ...use, through, rest });
  }

  /** `Array.from({ length })` takes a NaN for 0. */
  #visitLength(source: AnyNode): void {
    const { around } = this;
    const [property, ...others] = source.type === "ObjectExpression" ? source.properties : [];
    const isLength =
      property?.type === "Property" && property.kind === "init" && keyName(property.key) === "length";
    if (!isLength || property.method || property.computed || others.length > 0) {
      around.visit(source);
      return;
    }
    const before = around.edits.count;
    visitUsed(around, this.region, property.value, this.#use());
    if (property.shorthand && around.edits.count > before) around.edits.prepend(property.start, "length:");
  }

  #visitValue(argument: AnyNode, position: number, rows: readonly Row[]): void {
    const { around, region } = this;
    const used = this.#unexcused(rows, argument);
    const use = this.#use(used);
    if (this.rows.some(({ part, first }) => part === "whole" && first === position))
      visitAsText(around, region, argument, { ...use, operation: "text" });
    else if (this.rowsFor("contents", argument, position).some(({ sort }) => sort === "length"))
      this.#visitLength(argument);
    else if (rows.length === 0) around.visit(argument);
    else if (used.length === 0) visitQuoted(around, region, argument);
    else if (used[0].sort === "condition") visitCondition(around, region, argument);
    else if (this.holder === NO_HOLDER) visitUsed(around, region, argument, use, false);
    else
      visitNumber(around, region, argument, (compiler) =>
        compiler.argument("$argument", use, this.#method(used)),
      );
  }

  #checkContents(argument: AnyNode, position: number): void {
    const rows = this.rowsFor("contents", argument, position);
    const texts = rows.filter(({ sort }) => sort === "text" || sort === "coordinate");
    const integers = rows.filter(({ sort }) => sort === "integer");
    for (const field of new Set(texts.map(({ field = "" }) => field)))
      this.pass(argument, "$contents", [this.#method(texts), `"${field}"`], this.#use(texts));
    // A callback decides what the elements become.
    const isMapped = this.rows.some(
      ({ part, first }) => part === "results" && first < this.call.arguments.length,
    );
    const holder = integers[0]?.name === "Buffer.from" ? "null" : this.holder;
    if (integers.length > 0 && !isMapped) this.pass(argument, "$integers", [holder]);
    const lists = this.rowsFor("list", argument, position);
    if (lists.length > 0) this.pass(argument, "$listed", [this.#method(lists)], this.#use(lists));
    if (this.rowsFor("keys", argument, position).length > 0) this.pass(argument, "$keys");
  }

  #checkCallback(callback: AnyNode, position: number): void {
    const { around, region, holder, name } = this;
    const getsElements = name === "from" ? position === 1 : position === 0 && CALLS_BACK.includes(name);
    const own = getsElements ? (FUNCTIONS.get(pathOf(callback, around.scopes) ?? "") ?? []) : [];
    const direct = own.filter(
      ({ first, part, sort }) => first === 0 && part !== "contents" && sort !== "condition",
    );
    if (this.#unexcused(direct, callback).length > 0)
      this.pass(callback, "$each", [holder], this.#use(direct));
    else if (getsElements && isFormat(callback, around.scopes))
      this.pass(callback, "$each", [holder, "true"]);

    const [row] = this.rowsFor("results", callback, position);
    const inner = unwrapped(callback);
    if (row?.sort === "condition") {
      const isPlain =
        inner.type === "ArrowFunctionExpression" &&
        inner.expression &&
        !mayCarry(inner.body, around.scopes, region);
      if (!isPlain)
        this.pass(callback, "$answers", [holder, `"${name}"`, ...(region.uses?.isStrict ? [] : ["true"])], {
          operation: "condition",
          isTolerant: true,
        });
    } else if (
      row &&
      (holder === NO_HOLDER || row.sort !== "text" || inner.type.endsWith("FunctionExpression"))
    )
      this.pass(callback, "$results", [holder]);
  }

  /** After a spread, only what uses every argument is known. */
  #visitSpread(list: AnyNode, position: number, isPositionKnown: boolean): void {
    const { around } = this;
    around.visit(list);
    const rows = this.#unexcused(this.rows, list).filter(
      ({ name, sort }) => name !== "Array" && sort !== "condition",
    );
    const ranges = new Map<string, Row[]>();
    for (const row of rows) {
      const { part, first, last } = row;
      if (part !== "arguments" || (isPositionKnown ? last < position : last < Infinity)) continue;
      const range = `${first - position},${last === Infinity ? "1/0" : last - position}`;
      ranges.set(range, [...(ranges.get(range) ?? []), row]);
    }
    for (const [range, same] of ranges)
      this.pass(list, "$spread", [this.#method(same), `[${range}]`], this.#use(same));
    if (position === 0 && rows.some(({ part, first }) => part === "results" && first === 0))
      this.pass(list, "$spreadResults", [this.holder]);
  }

  visitArguments(): void {
    const { around, region, call } = this;
    let isPositionKnown = true;
    for (const [position, argument] of call.arguments.entries()) {
      if (argument.type === "SpreadElement") {
        this.#visitSpread(argument.argument, position, isPositionKnown);
        isPositionKnown = false;
        continue;
      }
      const rows = usesOfArgument(this.rows, position, call.arguments.length);
      const known = rows.filter(({ last }) => isPositionKnown || last === Infinity);
      this.#visitValue(argument, position, known);
      if (!isPositionKnown || !mayBeObject(argument, around.scopes, region)) continue;
      this.#checkContents(argument, position);
      this.#checkCallback(argument, position);
    }
  }
}

function visitFunctionCall(around: Surroundings, region: Region, call: Call, rows: readonly Row[]): void {
  const { callee, arguments: args } = call;
  const inner = unwrapped(callee);
  const name = rows[0].name.split(".").at(-1) as string;
  const isStatic = inner.type === "MemberExpression" && call.type === "CallExpression";
  const offset = isStatic ? inner.property.start : call.start;
  const checker = new CallChecker(around, region, call, rows, name, NO_HOLDER, offset);
  checker.visitArguments();
  if (call.type !== "CallExpression" || call.optional || checker.rowsFor("json", args[0]).length === 0)
    return;
  checker.pass(callee, name === "json" ? "$response" : "$json", [], { operation: "stringify" });
}

/** The name of a method that the call may use a number through. */
export function watchedMethod(node: AnyNode, region: Region, scopes: Scopes): string | undefined {
  const callee = node.type === "CallExpression" ? unwrapped(node.callee) : undefined;
  const name = callee?.type === "MemberExpression" ? (propertyName(callee) ?? "") : "";
  if (inForce(METHODS.get(name), region).length > 0) return name;
  const [callback] = CALLS_BACK.includes(name) ? (node as CallExpression).arguments : [];
  const isListed = callback && (FUNCTIONS.has(pathOf(callback, scopes) ?? "") || isFormat(callback, scopes));
  return isListed ? name : undefined;
}

function visitMethodCall(around: Surroundings, region: Region, call: Call, name: string): void {
  const { object, property } = unwrapped(call.callee) as MemberExpression;
  around.withTemporaries(call, (temporaries) => {
    const inner = unwrapped(object);
    const isNamed = inner.type === "Identifier" && !assignmentsIn(call).anywhere.has(inner.name);
    const spelling = isNamed ? inner.name : /^(Super|ThisExpression)$/.test(inner.type) ? "this" : undefined;
    const holder = spelling ?? temporaries.take();
    const rows = inForce(METHODS.get(name), region);
    const checker = new CallChecker(around, region, call, rows, name, holder, property.start);
    const isValue = object.type !== "Super";
    if (isValue && checker.rowsFor("receiver", object).length > 0)
      visitUsed(around, region, object, { operation: name, offset: property.start });
    else if (isValue && rows.some(({ part }) => part === "receiver")) visitQuoted(around, region, object);
    else around.visit(object);
    const [elements] = mayBeObject(object, around.scopes, region) ? checker.rowsFor("elements", object) : [];
    if (elements?.sort === "order" && isValue && call.arguments.length === 0) checker.pass(object, "$sorted");

    const before = around.edits.count;
    checker.visitArguments();
    const isJoined = elements?.sort === "text";
    if (!spelling && (isJoined || around.edits.count > before))
      around.edits.wrap(object, `(${holder}=(0,`, "))");
    if (isJoined) checker.pass(call, "$joined", [holder]);
  });
}

function visitFormat(
  around: Surroundings,
  region: Region,
  { callee, arguments: [value, ...rest], start }: Call,
): boolean {
  if (
    callee.type !== "Identifier" ||
    !isFormat(callee, around.scopes) ||
    !value ||
    value.type === "SpreadElement" ||
    around.guards.excuses(value)
  )
    return false;
  visitNumber(around, region, value, (compiler) =>
    compiler.argument("$formatted", { operation: "format", offset: start }, callee.name),
  );
  for (const argument of rest) around.visit(argument);
  return true;
}

/** A tag's arguments start with the list of texts. */
function visitTagged(
  around: Surroundings,
  region: Region,
  { tag, quasi }: TaggedTemplateExpression,
): boolean {
  const rows = FUNCTIONS.get(pathOf(tag, around.scopes) ?? "");
  for (const [i, part] of rows ? quasi.expressions.entries() : []) {
    const isUsed = usesOfArgument(rows ?? [], i + 1, Infinity).length > 0 && !around.guards.excuses(part);
    if (isUsed) visitUsed(around, region, part, { operation: "text", offset: part.start });
    else around.visit(part);
  }
  return rows !== undefined;
}

/** Returns whether the call may be to a built-in that uses a number, and so has been visited. */
export function visitCall(
  around: Surroundings,
  region: Region,
  call: Call | TaggedTemplateExpression,
): boolean {
  if (call.type === "TaggedTemplateExpression") return visitTagged(around, region, call);
  const path = call.arguments.length > 0 ? pathOf(call.callee, around.scopes) : undefined;
  const rows = inForce(FUNCTIONS.get(path ?? ""), region);
  const method = watchedMethod(call, region, around.scopes);
  if (rows.length > 0) visitFunctionCall(around, region, call, rows);
  else if (method) visitMethodCall(around, region, call, method);
  else return visitFormat(around, region, call);
  return true;
}
