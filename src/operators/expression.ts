// Compiles one whole expression. Steps wait on a stack and are checked together, until an operand comes whose
// evaluation could be observed: a helper that raised would have kept that from happening.
import type {
  AnyNode,
  AssignmentExpression,
  CallExpression,
  MemberExpression,
  UpdateExpression,
} from "acorn";
import { isCounter } from "../rewrite/counters.js";
import { type Edits, mappedTo } from "../rewrite/edits.js";
import type { Locator } from "../rewrite/locator.js";
import { MATH_ARITY } from "../rewrite/math.js";
import { assignmentsIn, type Scopes } from "../rewrite/scopes.js";
import { isAnonymousFunction, isOrdering, quoteOf, skipTrivia, unwrapped } from "../rewrite/syntax.js";
import type { Temporaries } from "../rewrite/temporaries.js";
import { fastPath, givesInteger, isStep, type Leaf, type Step, slowPath, type Value } from "./formula.js";
import { knownOfResult } from "./known.js";
import type { Mode } from "./markers.js";
import { Splice } from "./splice.js";
import { constantLeaf, isOperation, isText, mathName, mayRunCode } from "./syntax.js";

/** An engine compiles a chain of calls by recursion, and has only so much stack. */
const MAX_STEPS = 32;

export interface Region {
  readonly mode: Mode;
  /** An expression that gives the marker, whose members are the runtime. */
  runtime(): string;
}

export interface Surroundings {
  readonly code: string;
  readonly edits: Edits;
  readonly scopes: Scopes;
  readonly locator: Locator;
  visit(node: AnyNode): void;
}

/** What can be read and assigned without evaluating its parts again. */
interface Place {
  readonly text: string;
  readonly slot?: Leaf["slot"];
}

export class ExpressionCompiler {
  readonly #out: Splice;
  readonly #stack: Value[] = [];
  readonly #assigned: ReadonlySet<string>;
  #waitingSteps = 0;
  /** The array that the result is assigned to, whose width decides how a failure is recorded. */
  #targetArray: string | undefined;

  constructor(
    private readonly around: Surroundings,
    private readonly region: Region,
    private readonly temporaries: Temporaries,
    private readonly root: AnyNode,
    /** The parts of the root that are evaluated. */
    parts: readonly AnyNode[],
  ) {
    this.#out = new Splice(around.edits, root);
    this.#assigned = new Set(parts.flatMap((part) => [...assignmentsIn(part).anywhere]));
  }

  #hold(text: string): string {
    const name = this.temporaries.take();
    this.#out.write(`${name}=${text},`);
    return name;
  }

  /** Evaluates the node where it stands. */
  #keep(node: AnyNode, opener = "", closer = ""): string {
    this.#settle();
    const name = this.temporaries.take();
    this.around.visit(node);
    // Assigning an anonymous function directly would name it.
    this.#out.write(`${name}=${opener}(${isAnonymousFunction(node) ? "0," : ""}`);
    this.#out.keep(node);
    this.#out.write(`)${closer},`);
    return name;
  }

  /** The node as a leaf that needs no temporary, if its value cannot change before the expression ends. */
  #steady(node: AnyNode): Leaf | undefined {
    const { code, scopes } = this.around;
    const inner = unwrapped(node);
    const isSteady =
      inner.type === "Identifier" && !this.#assigned.has(inner.name) && scopes.isPrivate(inner.name);
    if (!isSteady) return constantLeaf(inner, code, scopes);
    return {
      text: inner.name,
      quote: inner.name,
      known: isCounter(inner.name, scopes) ? "ordinary" : undefined,
    };
  }

  #place(node: AnyNode): Place {
    const source = ({ start, end }: AnyNode): string => this.around.code.slice(start, end);
    if (node.type !== "MemberExpression") return { text: (node as { name: string }).name };
    const part = (child: AnyNode): string => this.#steady(child)?.text ?? this.#keep(child);
    const { object, property, computed } = node;
    const holder = object.type === "Super" ? "super" : part(object).replace(/^\d.*/, "($&)");
    if (!computed) return { text: `${holder}${mappedTo(property.start)}.${source(property)}` };
    const key = part(property);
    const text = `${holder}${mappedTo(skipTrivia(this.around.code, object.end))}[${key}]`;
    return { text, slot: object.type === "Super" ? undefined : [holder, key] };
  }

  #read({ text, slot }: Place, node: AnyNode): Leaf {
    this.#settle();
    this.#out.advanceTo(node.start);
    const value = this.#hold(mappedTo(node.start) + text);
    const quote = quoteOf(node, this.around.code);
    if (!slot || !mayRunCode(this.root, node.end)) return { text: value, quote, slot };
    // The element may be overwritten before its bits are wanted.
    const copy = this.#hold(`${value}===${value}||${this.region.runtime()}.copy(${slot})`);
    return { text: value, quote, slot: [copy, "0"] };
  }

  #leaf(node: AnyNode): Leaf {
    const steady = this.#steady(node);
    if (steady) return steady;
    const inner = unwrapped(node);
    if (inner.type === "MemberExpression" && inner.computed)
      return this.#read(this.#place(inner as MemberExpression), inner);
    const quote = quoteOf(inner, this.around.code);
    return { text: this.#keep(node), quote, known: isText(inner) ? "text" : undefined };
  }

  #spread(node: AnyNode): Leaf {
    const text = this.#keep(node, `${this.region.runtime()}.list(`, ")");
    return { text, quote: `an element of ${quoteOf(node, this.around.code)}`, isSpread: true };
  }

  #push(operation: string, offset: number, node: AnyNode, count: number, isIrregular = false): void {
    const isPure = !isIrregular && operation !== "join" && operation !== "text";
    if (!isPure || this.#waitingSteps++ >= MAX_STEPS) this.#settle();
    const operands = this.#stack.splice(this.#stack.length - count);
    this.#stack.push({ operation, operands, offset, quote: quoteOf(node, this.around.code), isIrregular });
  }

  #pushBinary(operator: string, offset: number, node: AnyNode): void {
    const joins = this.#stack.slice(-2).some((value) => !isStep(value) && value.known === "text");
    this.#push(
      operator === "+" && joins ? "join" : operator,
      this.around.locator.anchorOfInfix(offset),
      node,
      2,
    );
  }

  #lowerCall(node: CallExpression): void {
    const name = mathName(node, this.around.scopes) as string;
    const { length } = node.arguments;
    for (const argument of node.arguments) {
      if (argument.type === "SpreadElement") this.#stack.push(this.#spread(argument.argument));
      else if (name === "sumPrecise") this.#stack.push(this.#spread(argument));
      else this.#lower(argument);
    }
    const isIrregular =
      name === "sumPrecise" ||
      // Not every engine has it.
      name === "f16round" ||
      length !== (MATH_ARITY.get(name) ?? length) ||
      node.arguments.some(({ type }) => type === "SpreadElement");
    this.#push(name, node.start, node, length, isIrregular);
  }

  #lowerOperation(node: AnyNode): void {
    if (node.type === "CallExpression") {
      this.#lowerCall(node);
    } else if (node.type === "UnaryExpression") {
      this.#lower(node.argument);
      this.#push(node.operator === "-" ? "neg" : node.operator, node.start, node, 1);
    } else if (node.type === "BinaryExpression") {
      this.#lower(node.left);
      this.#lower(node.right);
      this.#pushBinary(node.operator, skipTrivia(this.around.code, node.left.end), node);
    }
  }

  /** Puts the node's value on the stack. */
  #lower(node: AnyNode): void {
    const inner = unwrapped(node);
    if (!isOperation(inner, this.around.scopes)) {
      this.#stack.push(this.#leaf(node));
      return;
    }
    this.#lowerOperation(inner);
    // Only a step that gives a number can be part of a larger formula.
    const { operation, isIrregular } = this.#stack.at(-1) as Step;
    if (isIrregular || operation === "join" || isOrdering(operation)) this.#settle();
  }

  /** Writes an expression for the step's value. With `cell`, a NaN's bits are left in that temporary. */
  #emit(step: Step, cell?: string): void {
    const fast = step.isIrregular ? undefined : fastPath(step, () => this.temporaries.take());
    if (fast?.tests.length === 0) {
      this.#out.write(fast.value);
      return;
    }
    const { start, steps } = slowPath(step, this.region.runtime(), this.#targetArray);
    if (fast) this.#out.write(`${mappedTo(step.offset)}${fast.tests.join("&&")}?${fast.value}:`);
    this.#out.write(cell ? `(${cell}=${start}` : start);
    for (const { offset, text } of steps) {
      this.#out.advanceTo(offset);
      this.#out.write(text);
    }
    this.#out.write(cell ? ".cell)[0]" : ".cell[0]");
  }

  #settled(step: Step): Leaf {
    const text = this.temporaries.take();
    const known = knownOfResult(step, this.region.mode);
    const mayBeNaN = this.region.mode === "deferring" && known !== "ordinary" && known !== "text";
    const cell = mayBeNaN && !isOrdering(step.operation) ? this.temporaries.take() : undefined;
    this.#out.write(`${text}=`);
    this.#emit(step, cell);
    this.#out.write(",");
    return { text, quote: step.quote, known, slot: cell ? [cell, "0"] : undefined };
  }

  /** Runs and checks every step that is waiting. */
  #settle(): void {
    for (const [i, value] of this.#stack.entries()) if (isStep(value)) this.#stack[i] = this.#settled(value);
    this.#waitingSteps = 0;
  }

  #target(node: AnyNode): Place {
    const place = this.#place(unwrapped(node));
    if (this.region.mode === "deferring") this.#targetArray = place.slot?.[0];
    return place;
  }

  #pushTarget(place: Place, node: AnyNode): void {
    this.#stack.push(this.#steady(node) ?? this.#read(place, unwrapped(node)));
  }

  /** Assigns the value on the stack, and ends with an expression for it. */
  #assign({ text, slot }: Place): void {
    const top = this.#stack.at(-1) as Value;
    if (isStep(top) && (!this.#targetArray || givesInteger(top.operation))) {
      this.#out.write(`${text}=`);
      this.#emit(top);
      return;
    }
    this.#settle();
    const { text: value, slot: bits } = this.#stack.at(-1) as Leaf;
    this.#out.write(`${text}=${value}`);
    if (bits && slot)
      this.#out.write(`,${value}===${value}||${this.region.runtime()}.store(${slot},${bits[0]}),${value}`);
  }

  operation(): void {
    this.#lowerOperation(this.root);
    this.#emit(this.#stack.pop() as Step);
    this.#out.finish();
  }

  /** The root is inside a template. */
  text(): void {
    this.#lower(this.root);
    this.#push("text", this.root.start, this.root, 1);
    this.#emit(this.#stack.pop() as Step);
    this.#out.finish();
  }

  assignment({ left, operator, right }: AssignmentExpression): void {
    const place = this.#target(left);
    if (operator !== "=") this.#pushTarget(place, left);
    this.#lower(right);
    if (operator !== "=")
      this.#pushBinary(operator.slice(0, -1), skipTrivia(this.around.code, left.end), left);
    this.#assign(place);
    this.#out.finish();
  }

  update({ argument, operator, prefix, start }: UpdateExpression, isValueUsed: boolean): void {
    const offset = prefix ? start : skipTrivia(this.around.code, argument.end);
    const place = this.#target(argument);
    this.#pushTarget(place, argument);
    const [old] = this.#stack as Leaf[];
    let before = "";
    if (!prefix && isValueUsed) {
      this.#push("numeric", offset, argument, 1);
      const { text } = this.#settled(this.#stack.pop() as Step);
      this.#stack.push({ ...old, text });
      before = `,${text}`;
    }
    this.#push(operator, offset, argument, 1);
    this.#assign(place);
    this.#out.write(before);
    this.#out.finish();
  }
}
