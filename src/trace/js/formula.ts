// Rewrites one arithmetic expression. Operands and results are copied to temporaries where they stand, so
// nothing is reordered or run twice, and one test of the final value guards the call to the runtime:
// a * b + c => ($4 = ($2 = ($0 = a) * ($1 = b)) + ($3 = c), $4 - $4 >= 0 ? $4 : run(7, $0, $1, $2, $3, $4))

import type { AnyNode, AssignmentExpression, CallExpression, NewExpression, UpdateExpression } from "acorn";
import type { Location } from "../../rewrite/locator.js";
import { literalValue, skipTrivia, unwrapped } from "../../rewrite/syntax.js";
import type { Temporaries } from "../../rewrite/temporaries.js";
import type { Role } from "./helpers.js";
import { passingOn } from "./helpers.js";
import { finiteTest } from "./infinities.js";
import { quotesTemporary } from "./markers.js";
import { isOperation } from "./syntax.js";
import type { Formula, Operand, Path, Step, UseDetails, UseEntry } from "./table.js";
import { capture, pathOf, type Tracing } from "./tracing.js";

/** Each level adds parentheses, and an engine's parser has only so much stack. */
const MAX_DEPTH = 200;
/** How much of the expression is kept, for a report to quote. */
const MAX_TEXT = 1000;
/** Each shape of formula takes a helper, and a long one would not be inlined. */
const MAX_PASSED_VALUES = 12;

/** What happens to a value next. `subject` is what the entry's path leads to. */
export interface NextUse extends Omit<UseDetails, "path"> {
  readonly kind: UseEntry[0];
  readonly at: Location;
  readonly subject?: AnyNode;
}

export function useEntryOf({ kind, at, subject: _, ...details }: NextUse, path?: Path): UseEntry {
  return path || Object.keys(details).length > 0 ? [kind, at, { ...details, path }] : [kind, at];
}

export function asFormula(
  node: AnyNode,
  tracing: Tracing,
  rewrite: (formula: FormulaRewriter) => void,
): true {
  tracing.withTemporaries(node, (temporaries) => rewrite(new FormulaRewriter(tracing, temporaries, node)));
  return true;
}

export class FormulaRewriter {
  readonly #names: string[] = [];
  readonly #spans: number[] = [];
  readonly #steps: Step[] = [];
  /** Values known to be numbers or BigInts. */
  readonly #numeric = new Set<Operand>();
  /** Values that a `+` may turn into text. */
  readonly #joined: number[] = [];
  #then: UseEntry | undefined;

  constructor(
    private readonly tracing: Tracing,
    private readonly temporaries: Temporaries,
    private readonly root: AnyNode,
  ) {}

  #slot(node: AnyNode): number {
    const { start, end } = unwrapped(node);
    const isQuoted = !this.tracing.hasMarkers || !quotesTemporary(this.tracing.code.slice(start, end));
    this.#spans.push(...(isQuoted ? [start - this.root.start, end - this.root.start] : [0, 0]));
    return this.#names.push(this.temporaries.take()) - 1;
  }

  #pathOf(node: AnyNode): Path | undefined {
    return pathOf(node, (name) => {
      if (this.#names.includes(name)) return this.#names.indexOf(name);
      this.#spans.push(0, 0);
      return this.#names.push(name) - 1;
    });
  }

  #capture(node: AnyNode, slot = this.#slot(node)): number {
    capture(this.tracing, node, this.#names[slot]);
    return slot;
  }

  #leaf(node: AnyNode): Operand {
    const literal = literalValue(node);
    if (literal !== undefined) return [literal];
    this.tracing.visit(node);
    return this.#capture(node);
  }

  #operand(node: AnyNode, depth: number): Operand {
    const inner = unwrapped(node);
    if (!isOperation(inner, this.tracing)) return this.#leaf(node);
    return this.#capture(node, depth < MAX_DEPTH ? this.#operation(inner, depth + 1) : undefined);
  }

  #isNumeric(operand: Operand): boolean {
    return Array.isArray(operand) ? typeof operand[0] === "number" : this.#numeric.has(operand);
  }

  #step(node: AnyNode, operation: string, at: Location, operands: Operand[], callee?: Path): number {
    const result = this.#slot(node);
    const step: Step = [operation, at, result, operands];
    if (callee !== undefined) step.push(callee);
    this.#steps.push(step);
    const mayJoin =
      operation === "+" && operands.length === 2 && !operands.every((one) => this.#isNumeric(one));
    if (mayJoin) this.#joined.push(...operands.filter((operand) => typeof operand === "number"));
    else if (callee === undefined) this.#numeric.add(result);
    return result;
  }

  /** Arguments are checked on their own, since the callee may be a namesake that shows them to others. */
  #call(node: CallExpression | NewExpression): number {
    const { tracing } = this;
    const callee = node.type === "CallExpression" ? this.#pathOf(node.callee) : undefined;
    const operands = node.arguments.map((argument): Operand => {
      if (argument.type !== "SpreadElement") return this.#leaf(argument);
      tracing.visit(argument.argument);
      // It is iterated once, into a list that keeps payloads.
      tracing.edits.wrap(argument.argument, "((...v)=>v)(...", ")");
      return { spread: this.#capture(argument.argument) };
    });
    return this.#step(
      node,
      callee ? "call" : "new Date",
      tracing.locator.locate(node.start),
      operands,
      callee,
    );
  }

  #operation(node: AnyNode, depth: number): number {
    const { code, locator } = this.tracing;
    if (node.type === "UnaryExpression")
      return this.#step(node, node.operator, locator.locate(node.start), [
        this.#operand(node.argument, depth),
      ]);
    if (node.type !== "BinaryExpression") return this.#call(node as CallExpression);
    const operands = [this.#operand(node.left, depth), this.#operand(node.right, depth)];
    return this.#step(node, node.operator, locator.locateInfix(skipTrivia(code, node.left.end)), operands);
  }

  #check(mayPassOn = true): string {
    const { start, end } = this.root;
    const text = this.tracing.code.slice(start, Math.min(end, start + MAX_TEXT));
    const formula: Formula = ["formula", this.#steps, text, this.#spans];
    if (this.#then) formula.push(this.#then);
    return this.tracing.call(formula, this.#names, mayPassOn ? this.#passingOn() : undefined);
  }

  /** The helper that spares the runtime a value which is only passed on, if this formula can have one. */
  #passingOn(): string | undefined {
    const [kind, , { path, mindsInfinity } = {} as UseDetails] = this.#then ?? [];
    const holder = path?.length === (kind === "field" ? 2 : kind === "stored" ? 1 : 0) ? path[0] : undefined;
    const what = (kind === "text" || mindsInfinity ? "" : "I") + (!kind || holder !== undefined ? "N" : "");
    if (!what || this.#names.length > MAX_PASSED_VALUES) return undefined;
    const roles = this.#names.map((_, slot): Role => {
      if (this.#steps.some(([, , result]) => result === slot)) return "r";
      return this.#steps.some(([, , , operands]) => operands.includes(slot))
        ? "l"
        : slot === holder
          ? "h"
          : "o";
    });
    return this.tracing.helper(what + roles.join(""), (name, dispatcher) =>
      passingOn(name, dispatcher, roles, what),
    );
  }

  /** `x - x >= 0` is false for NaN and the infinities, and true for a BigInt. It must not touch other types. */
  #guarded(result: number): string {
    const x = this.#names[result];
    const areJoinedFinite = this.#joined.map((slot) => finiteTest(this.#names[slot])).join("&&");
    const finite = `${x}-${x}>=0`;
    const test = this.#numeric.has(result)
      ? finite
      : `(typeof ${x}=="number"?${finite}:${areJoinedFinite || "true"})`;
    return `${test}?${x}:${this.#check()}`;
  }

  /** Returns text that names an assignment's target again, without evaluating its parts again. */
  #pin(target: AnyNode): string {
    const text = ({ start, end }: AnyNode): string => this.tracing.code.slice(start, end);
    const held = (node: AnyNode): string => {
      if (node.type === "ThisExpression" || node.type === "Super") return text(node);
      this.tracing.visit(node);
      return this.#names[this.#capture(node)];
    };
    if (target.type !== "MemberExpression") return text(target);
    const object = held(target.object);
    if (!target.computed) {
      const root = object === "this" ? this.#pathOf(target.object)?.[0] : this.#names.indexOf(object);
      if (target.property.type === "Identifier" && root !== undefined && root >= 0)
        this.#then = [
          "field",
          this.tracing.locator.locate(target.start),
          { path: [root, target.property.name] },
        ];
      return `${object}.${text(target.property)}`;
    }
    if (this.#names.includes(object))
      this.#then = [
        "stored",
        this.tracing.locator.locate(target.start),
        { path: [this.#names.indexOf(object)] },
      ];
    const isNumber = target.property.type === "Literal" && typeof target.property.value === "number";
    return `${object}[${isNumber ? text(target.property) : held(target.property)}]`;
  }

  rewriteOperation(nextUse?: NextUse): void {
    if (nextUse) {
      const path = nextUse.subject && this.#pathOf(nextUse.subject);
      this.#then = useEntryOf(nextUse, path);
    }
    const result = this.#operation(this.root, 0);
    this.tracing.edits.wrap(this.root, `(${this.#names[result]}=`, `,${this.#guarded(result)})`);
  }

  /** No cheap test tells an invalid Date, so the runtime sees each one that is made. */
  rewriteDate(node: NewExpression): void {
    this.tracing.visit(node.callee);
    const result = this.#call(node);
    this.tracing.edits.wrap(node, `(${this.#names[result]}=`, `,${this.#check(false)})`);
  }

  rewriteAssignment(node: AssignmentExpression): void {
    const { code, edits, locator } = this.tracing;
    const target = this.#pin(unwrapped(node.left));
    const old = this.#slot(node.left);
    const operation = node.operator.slice(0, -1);
    const offset = skipTrivia(code, node.left.end);
    const result = this.#step(node, operation, locator.locateInfix(offset), [
      old,
      this.#operand(node.right, 0),
    ]);
    const opener = `=(${this.#names[result]}=(${this.#names[old]}=${target})${operation} `;
    edits.replace(offset, offset + node.operator.length, opener);
    edits.append(node.end, `,${this.#guarded(result)})`);
  }

  rewriteUpdate(node: UpdateExpression, isValueUsed: boolean): void {
    const { code, edits, locator } = this.tracing;
    const target = this.#pin(unwrapped(node.argument));
    const offset = node.prefix ? node.start : skipTrivia(code, node.argument.end);
    const old = this.#slot(node.argument);
    const x = this.#names[this.#step(node, node.operator, locator.locate(offset), [old])];
    const opener = `(${x}=${this.#names[old]}=`;
    edits.remove(offset, offset + node.operator.length);
    if (node.prefix || !isValueUsed) {
      edits.wrap(node, opener, `,${node.operator}${x},${target}=${x}===${x}?${x}:${this.#check()})`);
      return;
    }
    const before = this.temporaries.take();
    const store = `${target}=${x}===${x}?${x}:${before}=${this.#check()}`;
    edits.wrap(node, opener, `,${before}=${x}${node.operator},${store},${before})`);
  }
}
