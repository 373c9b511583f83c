// Compiles an expression under `checked.operators()` or `deferring.operators()`. Steps wait on a stack and are
// checked together, until an operand comes whose evaluation could be observed: a helper that raised would have
// kept that from happening.
import type { AnyNode, CallExpression, UpdateExpression } from "acorn";
import { mappedTo } from "../rewrite/edits.js";
import { MATH_ARITY } from "../rewrite/math.js";
import { isBitwise, isOrdering, quoteOf, skipTrivia, unwrapped } from "../rewrite/syntax.js";
import { ExpressionCompiler } from "./expression.js";
import { fastPath, isStep, type Leaf, type Step, type Value } from "./formula.js";
import { knownOfResult } from "./known.js";
import { isNaNTest, OWN_MARK } from "./own-code.js";
import { type Arithmetic, runtimeOf } from "./region.js";
import { compactSlowPath, slowPath } from "./slow-path.js";
import type { Place } from "./surroundings.js";
import { isOperation, mathName } from "./syntax.js";

/** An engine compiles a chain of calls by recursion, and has only so much stack. */
const MAX_STEPS = 32;

export class ArithmeticCompiler extends ExpressionCompiler {
  readonly #stack: Value[] = [];
  readonly #marker = this.region.arithmetic as Arithmetic;
  #waitingSteps = 0;
  /** The array that the result is assigned to, whose width decides how a failure is recorded. */
  #targetArray: string | undefined;

  #spread(node: AnyNode): Leaf {
    const text = this.keep(node, `${runtimeOf(this.#marker)}.list(`, ")");
    return { text, quote: `an element of ${quoteOf(node, this.around.code)}`, isSpread: true };
  }

  #push(operation: string, offset: number, node: AnyNode, count: number, isIrregular = false): void {
    const isPure = !isIrregular && operation !== "join" && operation !== "text";
    if (!isPure || this.#waitingSteps++ >= MAX_STEPS) this.settle();
    const operands = this.#stack.splice(this.#stack.length - count);
    this.#stack.push({ operation, operands, offset, quote: quoteOf(node, this.around.code), isIrregular });
  }

  /** `checked.uses()` also looks inside an array that is joined to text. */
  #checkJoinedLists(offset: number): void {
    this.settle();
    for (const leaf of this.#stack.splice(-2) as Leaf[]) {
      const asText = (): string =>
        this.checked("$text", { operation: "add", offset }, leaf, `typeof ${leaf.text}=="object"`);
      const text = this.mayBeObject(leaf) && this.hold(asText());
      this.#stack.push(text ? { ...leaf, text } : leaf);
    }
  }

  /** Spells out a NaN in a guard's own words, where the other operand is text. */
  #spellOut(excused: readonly boolean[]): void {
    this.settle();
    const leaves = this.#stack.splice(-2) as Leaf[];
    for (const [i, leaf] of leaves.entries()) {
      const { text, quote } = leaf;
      const spelled = (): string =>
        `${isNaNTest(this.unboxed(leaf))}&&typeof ${leaves[1 - i].text}=="string"?"NaN":${text}`;
      this.#stack.push(
        excused[i] && this.mayBeNaN(leaf) ? { text: this.hold(spelled()), quote, slot: leaf.slot } : leaf,
      );
    }
  }

  #pushBinary(operator: string, offset: number, node: AnyNode, operands: readonly AnyNode[]): void {
    const joins =
      operator === "+" && this.#stack.slice(-2).some((value) => !isStep(value) && value.known === "text");
    const excused = operands.map((operand) => operator === "+" && this.around.guards.excuses(operand));
    if (excused.includes(true)) this.#spellOut(excused);
    else if (joins && this.region.uses) this.#checkJoinedLists(offset);
    this.#push(joins ? "join" : operator, this.around.locator.anchorOfInfix(offset), node, 2);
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
      this.#pushBinary(node.operator, skipTrivia(this.around.code, node.left.end), node, [
        node.left,
        node.right,
      ]);
    }
  }

  /** Puts the node's value on the stack. */
  #lower(node: AnyNode): void {
    const inner = unwrapped(node);
    if (!isOperation(inner, this.around.scopes)) {
      this.#stack.push(this.leaf(node));
      return;
    }
    this.#lowerOperation(inner);
    // Only a step that gives a number can be part of a larger formula.
    const { operation, isIrregular } = this.#stack.at(-1) as Step;
    if (isIrregular || operation === "join" || isOrdering(operation)) this.settle();
  }

  /** Writes an expression for the step's value. With `cell`, a NaN's bits are left in that temporary. */
  #emit(step: Step, cell?: string): void {
    const fast = step.isIrregular ? undefined : fastPath(step, () => this.temporaries.take());
    if (fast?.tests.length === 0) {
      this.out.write(fast.value);
      return;
    }
    if (fast) this.out.write(`${mappedTo(step.offset)}${fast.tests.join("&&")}?${OWN_MARK}${fast.value}:`);
    if (cell) this.out.write(`(${cell}=`);
    const pathOf = this.around.isMinified ? compactSlowPath : slowPath;
    for (const { offset, text } of pathOf(step, runtimeOf(this.#marker), this.#targetArray)) {
      if (offset !== undefined) this.out.advanceTo(offset);
      this.out.write(text);
    }
    this.out.write(cell ? ")[0]" : "[0]");
  }

  #mayDefer({ operation }: Step): boolean {
    const raises = isBitwise(operation) || isOrdering(operation) || operation === "join";
    return this.#marker.mode === "deferring" && !raises;
  }

  #settled(step: Step): Leaf {
    const text = this.temporaries.take();
    const cell =
      this.#mayDefer(step) && this.#marker.carrier === "number" ? this.temporaries.take() : undefined;
    const known = knownOfResult(step, this.#marker.mode);
    this.out.write(`${text}=`);
    this.#emit(step, cell);
    this.out.write(",");
    return { text, quote: step.quote, known, slot: cell ? [cell, "0"] : undefined };
  }

  /** Runs and checks every step that is waiting. */
  protected override settle(): void {
    for (const [i, value] of this.#stack.entries()) if (isStep(value)) this.#stack[i] = this.#settled(value);
    this.#waitingSteps = 0;
  }

  #aimAt({ slot }: Place): void {
    if (this.#marker.mode === "deferring" && this.#marker.carrier === "number") this.#targetArray = slot?.[0];
  }

  #pushTarget(place: Place, node: AnyNode): void {
    this.#aimAt(place);
    this.#stack.push(this.steady(node) ?? this.read(place, unwrapped(node)));
  }

  /** Assigns the value on the stack, and ends with an expression for it. */
  #assign(place: Place): void {
    const top = this.#stack.at(-1) as Value;
    if (isStep(top) && !(place.slot && this.#mayDefer(top))) {
      this.out.write(`${place.text}=`);
      this.#emit(this.#stack.pop() as Step);
      return;
    }
    this.settle();
    this.store(place, this.#stack.pop() as Leaf);
  }

  protected assignValue(place: Place, node: AnyNode): void {
    this.#aimAt(place);
    if (isOperation(unwrapped(node), this.around.scopes)) this.#lower(node);
    else this.#stack.push(this.leaf(node, false));
    this.#assign(place);
  }

  protected assignCombined(place: Place, operator: string, left: AnyNode, right: AnyNode): void {
    this.#pushTarget(place, left);
    this.#lower(right);
    this.#pushBinary(operator, skipTrivia(this.around.code, left.end), left, [left, right]);
    this.#assign(place);
  }

  operation(): void {
    this.#lowerOperation(this.root);
    this.#emit(this.#stack.pop() as Step);
    this.out.finish();
  }

  /** The root is inside a template. */
  text(): void {
    this.#lower(this.root);
    this.#push("text", this.root.start, this.root, 1);
    this.#emit(this.#stack.pop() as Step);
    this.out.finish();
  }

  update({ argument, operator, prefix, start }: UpdateExpression, isValueUsed: boolean): void {
    const offset = prefix ? start : skipTrivia(this.around.code, argument.end);
    const place = this.place(unwrapped(argument));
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
    this.out.write(before);
    this.out.finish();
  }
}
