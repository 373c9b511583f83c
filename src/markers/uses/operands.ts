// Compiles an operator or an operand under `checked.uses()`. The test is inline, and a failure is out of line:
//
//   a < b   =>   a<b||a!==a&&checked.uses.raise("lt",a)||b!==b&&checked.uses.raise("lt",b)
import type { AnyNode, BinaryExpression, CallExpression } from "acorn";
import { mappedTo } from "../../rewrite/edits.js";
import { isBitwise, isOrdering, skipTrivia, unwrapped } from "../../rewrite/syntax.js";
import { ExpressionCompiler, type Place, withSlot } from "../expression.js";
import type { Leaf } from "../formula.js";
import { isNaNTest } from "../own-code.js";
import { isElement } from "../syntax.js";
import { isLikelyText, mayBeNaN } from "../values.js";

const ORDERINGS: Record<string, string> = { "<": "lt", "<=": "le", ">": "gt", ">=": "ge" };

export class UseCompiler extends ExpressionCompiler {
  #raises(leaves: readonly Leaf[], operation: string, offset: number): string[] {
    return leaves
      .filter((leaf) => this.mayBeNaN(leaf))
      .map((leaf) => this.raiseIfNaN(leaf, operation, offset));
  }

  /** The first operand that is a NaN, or else the result. The unary plus keeps the result unboxed. */
  #passingOn(operands: readonly Leaf[], result: string): string {
    const { uses } = this.region;
    const isDeferred = (text: string): string =>
      uses?.warns ? `&&${uses.namespace()}.uses.isDeferred(${text})` : "";
    const passed = operands
      .filter((leaf) => this.mayBeNaN(leaf))
      .map(({ text }) => `${isNaNTest(text)}${isDeferred(text)}?+${text}:`);
    return passed.join("") + this.hold(result);
  }

  #isExcused({ node }: Leaf): boolean {
    return node !== undefined && this.around.guards.excuses(node);
  }

  /** The test is on the result, which for a sum of numbers the engine knows without asking. */
  #strictSum(a: Leaf, b: Leaf, offset: number): string {
    const sum = this.hold(`${mappedTo(offset)}${a.text}+${b.text}`);
    const used = [a, b].map((leaf) => (this.#isExcused(leaf) ? { text: "0", slot: undefined } : leaf));
    const slots = used[1].slot ? [used[0].slot ?? "0,0", used[1].slot] : (used[0].slot ?? []);
    const check = this.callSupport(
      "checkSum",
      offset,
      [sum, ...used.map(({ text }) => text), ...slots].join(),
    );
    return `(typeof ${sum}=="string"&&${check},${sum})`;
  }

  /** With `beside`, the leaf becomes text only if that operand is. */
  #asText(leaf: Leaf, operation: string, offset: number, beside?: Leaf): string {
    const { text } = leaf;
    const tests = [
      ...(this.mayBeNaN(leaf) ? [isNaNTest(text)] : []),
      ...(this.mayBeObject(leaf) ? [`typeof ${text}=="object"`] : []),
    ].join("||");
    if (!tests || this.#isExcused(leaf)) return text;
    const check = this.callSupport("checkText", offset, `"${operation}",${withSlot(leaf)}`);
    // An element is mostly a number, beside whose conversion a call costs nothing.
    if (leaf.slot && !beside) return check;
    const test = beside && beside.known !== "text" ? `(${tests})&&typeof ${beside.text}=="string"` : tests;
    return `(${test}?${check}:${text})`;
  }

  #combined(operator: string, a: Leaf, b: Leaf, offset: number): string {
    // The spaces keep TypeScript from reading `a<b` as the start of type arguments.
    const bare = `${mappedTo(offset)}${a.text} ${operator} ${b.text}`;
    if (isOrdering(operator)) return [bare, ...this.#raises([a, b], ORDERINGS[operator], offset)].join("||");
    if (isBitwise(operator)) return `(${[...this.#raises([a, b], "toInt32", offset), bare]})`;
    if (operator === "**") return this.#passingOn([a, b], bare);
    if (operator !== "+") return bare;
    if (this.region.uses?.isStrict && a.known !== "text" && b.known !== "text")
      return this.#strictSum(a, b, offset);
    const isText = ({ known, node }: Leaf): boolean =>
      known === "text" || (node !== undefined && isLikelyText(node, this.around.scopes));
    const side = (leaf: Leaf, other: Leaf): string =>
      isText(other) ? this.#asText(leaf, "add", offset, other) : leaf.text;
    return `${side(a, b)}+${side(b, a)}`;
  }

  #offsetAfter(left: AnyNode): number {
    return this.around.locator.anchorOfInfix(skipTrivia(this.around.code, left.end));
  }

  #finish(text: string, offset: number): void {
    this.out.advanceTo(offset);
    this.out.write(text);
    this.out.finish();
  }

  protected assignValue(place: Place, node: AnyNode): void {
    const { around, region, out } = this;
    const isPlain = place.slot && !isElement(unwrapped(node)) && mayBeNaN(node, around.scopes);
    // In a loop, some engines would test the function itself on each pass.
    const check = isPlain && !around.isInLoop && around.support.storeFunction(region);
    if (!check) {
      this.store(place, this.leaf(node, false));
      return;
    }
    around.visit(node);
    out.write(`${place.text}=${mappedTo(this.root.start)}${check}(${place.slot[0]},(`);
    out.keep(node);
    out.write("))");
  }

  protected assignCombined(place: Place, operator: string, left: AnyNode, right: AnyNode): void {
    const operands = [this.read(place, unwrapped(left)), this.leaf(right)] as const;
    const text = this.hold(this.#combined(operator, ...operands, this.#offsetAfter(left)));
    // Only the store reads these, and it must not test what is known to be no object, or no NaN.
    this.store(place, { text, quote: "", known: isBitwise(operator) ? "ordinary" : "number" });
  }

  binary({ left, operator, right }: BinaryExpression): void {
    const offset = this.#offsetAfter(left);
    this.#finish(this.#combined(operator, this.leaf(left), this.leaf(right), offset), offset);
  }

  /** `Math.max` or another function that would drop its operand's exception. */
  math(name: string, { arguments: args, start }: CallExpression): void {
    if (args.some(({ type }) => type === "SpreadElement")) {
      this.out.write(`${this.around.support.call("passOn", this.region)}Math.${name},[null`);
      for (const argument of args) {
        this.around.visit(argument);
        this.out.write(",");
        this.out.keep(argument);
      }
      this.#finish(this.region.uses?.warns ? "],true)" : "])", start);
      return;
    }
    const operands = args.map((argument) => this.leaf(argument, false));
    this.#finish(this.#passingOn(operands, `Math.${name}(${operands.map(({ text }) => text)})`), start);
  }

  /** The root, which raises where it is a NaN. */
  used(operation: string, offset: number): void {
    const leaf = this.leaf(this.root, false);
    this.#finish(`${this.raiseIfNaN(leaf, operation, offset)},${leaf.text}`, 0);
  }

  /** The root, as an argument that a built-in method would use. `method` names it for `checkArgument`. */
  argument(method: string, offset: number): void {
    const leaf = this.leaf(this.root, false);
    const check = this.callSupport("checkArgument", offset, `${method},${withSlot(leaf)}`);
    this.#finish(`${isNaNTest(leaf.text)}&&${check},${leaf.text}`, 0);
  }

  /** The root, which decides a branch. */
  condition(): void {
    const leaf = this.leaf(this.root, false);
    this.#finish(this.checkCondition(leaf, this.root.start) + leaf.text, 0);
  }

  /** The root, which is about to become text. */
  text(operation: string, offset: number): void {
    this.#finish(this.#asText(this.leaf(this.root, false), operation, offset), 0);
  }
}
