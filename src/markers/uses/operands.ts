// Compiles an operator or an operand under `checked.uses()`. The test is inline, and a failure is out of line:
//
//   a < b   =>   a<b||a!==a&&$raise("snan:lt",a)||b!==b&&$raise("snan:lt",b)
import type { AnyNode, BinaryExpression, CallExpression } from "acorn";
import { mappedTo } from "../../rewrite/edits.js";
import { isBitwise, isOrdering, skipTrivia, unwrapped } from "../../rewrite/syntax.js";
import { ExpressionCompiler, type Place, withSlot } from "../expression.js";
import type { Leaf } from "../formula.js";
import { isNaNTest, OWN_MARK } from "../own-code.js";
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
  #passingOn(operands: readonly Leaf[], result: string, offset: number): string {
    const { runtime, sites } = this.around;
    const isLenient = this.region.uses?.warns || sites.isIgnored(offset);
    const isDeferred = (text: string): string =>
      isLenient ? `&&${runtime.member("$isDeferred")}(${text})` : "";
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
    const check = this.call("$sum", "add", offset, [sum, ...used.map(({ text }) => text), ...slots].join());
    return `(typeof ${sum}=="string"&&${this.around.runtime.isHere}&&${check},${sum})`;
  }

  /** With `beside`, the leaf becomes text only if that operand is. */
  #asText(leaf: Leaf, operation: string, offset: number, beside?: Leaf): string {
    const { text } = leaf;
    if (this.#isExcused(leaf)) return text;
    const test = beside && beside.known !== "text" ? `typeof ${beside.text}=="string"` : undefined;
    if (this.mayBeObject(leaf)) return this.checked("$text", operation, offset, withSlot(leaf), test);
    if (!this.mayBeNaN(leaf)) return text;
    return `(${test ? `${test}&&` : ""}${this.raiseIfNaN(leaf, operation, offset)},${text})`;
  }

  #combined(operator: string, a: Leaf, b: Leaf, offset: number): string {
    // The spaces keep TypeScript from reading `a<b` as the start of type arguments.
    const bare = `${mappedTo(offset)}${a.text} ${operator} ${b.text}`;
    if (isOrdering(operator)) return [bare, ...this.#raises([a, b], ORDERINGS[operator], offset)].join("||");
    if (isBitwise(operator)) return `(${[...this.#raises([a, b], "toInt32", offset), bare]})`;
    if (operator === "**") return this.#passingOn([a, b], bare, offset);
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
    const { around, out } = this;
    const isPlain =
      place.slot && !isElement(unwrapped(node)) && mayBeNaN(node, around.scopes) && !this.steady(node);
    if (!isPlain || around.takesNaN(place.slot[0])) {
      this.store(place, this.leaf(node, false));
      return;
    }
    // With the place first, the text of one store is much like the next, which compresses well.
    const value = this.temporaries.take();
    around.visit(node);
    out.write(`${place.text}=(${value}=(`);
    out.keep(node);
    out.write(`))===${OWN_MARK}${value}?${value}:${this.callStore("$stored", [value, place.slot[0]])}`);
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
      const list = this.temporaries.take();
      // Starting with null keeps V8 from dropping the payloads in it.
      this.out.write(`${list}=[null`);
      for (const argument of args) {
        this.around.visit(argument);
        this.out.write(",");
        this.out.keep(argument);
      }
      const passed = this.call("$passOn", name, start, `${list},Math.${name}`);
      this.#finish(
        `],${list}.shift(),${this.around.runtime.isHere}?${passed}:Math.${name}(...${list})`,
        start,
      );
      return;
    }
    const operands = args.map((argument) => this.leaf(argument, false));
    this.#finish(
      this.#passingOn(operands, `Math.${name}(${operands.map(({ text }) => text)})`, start),
      start,
    );
  }

  /** The root, which raises where it is a NaN. */
  used(operation: string, offset: number): void {
    const leaf = this.leaf(this.root, false);
    this.#finish(`${this.raiseIfNaN(leaf, operation, offset)},${leaf.text}`, 0);
  }

  /** The root, as an argument that a built-in method would use. `method` is its holder and owners. */
  argument(name: string, method: string, offset: number): void {
    const leaf = this.leaf(this.root, false);
    const check = this.call("$argument", name, offset, [leaf.text, method, ...(leaf.slot ?? [])].join());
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
