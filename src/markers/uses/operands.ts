// Compiles an operator or an operand under `checked.uses()`. The test is inline, and a failure is out of line:
//
//   a < b   =>   a<b||a!==a&&$raise("snan:lt",a)||b!==b&&$raise("snan:lt",b)
import type { AnyNode, BinaryExpression, CallExpression, MemberExpression } from "acorn";
import { mappedTo } from "../../rewrite/edits.js";
import { isBitwise, isOrdering, skipTrivia, unwrapped } from "../../rewrite/syntax.js";
import { mayBeNaN } from "../../uses/values.js";
import { ExpressionCompiler } from "../expression.js";
import type { Leaf } from "../formula.js";
import { isNaNTest, OWN_MARK } from "../own-code.js";
import { isBoxed } from "../region.js";
import type { Place, UseAt } from "../surroundings.js";
import { isElement } from "../syntax.js";
import { isLikelyText } from "../values.js";

const ORDERINGS: Record<string, string> = { "<": "lt", "<=": "le", ">": "gt", ">=": "ge" };

export class UseCompiler extends ExpressionCompiler {
  #raises(leaves: readonly Leaf[], use: UseAt): string[] {
    return leaves.filter((leaf) => this.mayBeNaN(leaf)).map((leaf) => this.raiseIfNaN(leaf, use));
  }

  /** The first operand that is a NaN, or else the result. The unary plus keeps the result unboxed. */
  protected passingOn(operands: readonly Leaf[], bare: string, offset: number): string {
    const { runtime, sites } = this.around;
    const isLenient = this.region.uses?.warns || sites.isIgnored(offset);
    const isDeferred = (text: string): string =>
      isLenient ? `&&${runtime.open("$isDeferred")}${text})` : "";
    const passed = operands
      .filter((leaf) => this.mayBeNaN(leaf))
      .map(({ text }) => `${isNaNTest(text)}${isDeferred(text)}?+${text}:`);
    // Beside a NaN, another operand must still be converted.
    if (operands.length === 1) return `(${passed.join("")}${bare})`;
    const result = this.temporaries.take();
    return `(${result}=${bare},${passed.join("")}${result})`;
  }

  #isExcused({ node }: Leaf): boolean {
    return node !== undefined && this.around.guards.excuses(node);
  }

  /** The test is on the result, which for a sum of numbers the engine knows without asking. */
  #strictSum(a: Leaf, b: Leaf, use: UseAt): string {
    const sum = this.temporaries.take();
    const [first, second] = [a, b].map((leaf) => (this.#isExcused(leaf) ? this.unboxed(leaf) : leaf.text));
    const used = [a, b].map((leaf) => (this.#isExcused(leaf) ? { text: "0", slot: undefined } : leaf));
    const slots = used[1].slot ? [used[0].slot ?? "0,0", used[1].slot] : (used[0].slot ?? []);
    const check = this.call("$sum", use, [sum, ...used.map(({ text }) => text), ...slots].join());
    const test = `typeof ${sum}=="string"&&${this.around.runtime.isHere}`;
    return `(${sum}=${mappedTo(use.offset)}${first}+${second},${test}&&${check},${sum})`;
  }

  /** With `beside`, the leaf becomes text only if that operand is. */
  #asText(leaf: Leaf, use: UseAt, beside?: Leaf): string {
    const { text } = leaf;
    if (this.#isExcused(leaf)) return this.unboxed(leaf);
    const test = beside && beside.known !== "text" ? `typeof ${beside.text}=="string"` : undefined;
    if (this.mayBeObject(leaf)) return this.checked("$text", use, leaf, test);
    if (!this.mayBeNaN(leaf)) return text;
    return `(${test ? `${test}&&` : ""}${this.raiseIfNaN(leaf, use)},${text})`;
  }

  protected combined(operator: string, a: Leaf, b: Leaf, offset: number): string {
    // The spaces keep TypeScript from reading `a<b` as the start of type arguments.
    const bare = `${mappedTo(offset)}${a.text} ${operator} ${b.text}`;
    if (isOrdering(operator))
      return [bare, ...this.#raises([a, b], { operation: ORDERINGS[operator], offset })].join("||");
    if (isBitwise(operator)) return `(${[...this.#raises([a, b], { operation: "toInt32", offset }), bare]})`;
    if (operator === "**") return this.passingOn([a, b], bare, offset);
    if (operator !== "+") return bare;
    const use = { operation: "add", offset };
    if (this.region.uses?.isStrict && a.known !== "text" && b.known !== "text")
      return this.#strictSum(a, b, use);
    const isText = ({ known, node }: Leaf): boolean =>
      known === "text" || (node !== undefined && isLikelyText(node, this.around.scopes));
    const side = (leaf: Leaf, other: Leaf): string =>
      isText(other) || this.#isExcused(leaf) ? this.#asText(leaf, use, other) : leaf.text;
    return `${side(a, b)}+${side(b, a)}`;
  }

  protected offsetAfter(left: AnyNode): number {
    return this.around.locator.anchorOfInfix(skipTrivia(this.around.code, left.end));
  }

  protected finish(text: string, offset: number): void {
    this.out.advanceTo(offset);
    this.out.write(text);
    this.out.finish();
  }

  protected assignValue(place: Place, node: AnyNode): void {
    const { around, out } = this;
    const isPlain =
      place.slot && !isElement(unwrapped(node)) && mayBeNaN(node, around.scopes) && !this.steady(node);
    if (!isPlain || isBoxed(this.region) || around.takesNaN(place.slot[0])) {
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
    const text = this.hold(this.combined(operator, ...operands, this.offsetAfter(left)));
    // Only the store reads these, and it must not test what is known to be no object, or no NaN.
    this.store(place, { text, quote: "", known: isBitwise(operator) ? "ordinary" : "number" });
  }

  binary({ left, operator, right }: BinaryExpression): void {
    const offset = this.offsetAfter(left);
    this.finish(this.combined(operator, this.leaf(left), this.leaf(right), offset), offset);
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
      const passed = this.call(
        "$passOn",
        { operation: name, offset: start },
        `${list},Math.${name}${isBoxed(this.region) ? ",true" : ""}`,
      );
      this.finish(
        `],${list}.shift(),${this.around.runtime.isHere}?${passed}:Math.${name}(...${list})`,
        start,
      );
      return;
    }
    const operands = args.map((argument) => this.leaf(argument, false));
    this.finish(
      this.passingOn(operands, `${mappedTo(start)}Math.${name}(${operands.map(({ text }) => text)})`, start),
      start,
    );
  }

  /** Ends with the root, after the check that is made of it. */
  #afterCheck(check: (leaf: Leaf) => string): void {
    const leaf = this.leaf(this.root, false);
    this.finish(check(leaf) + leaf.text, 0);
  }

  /** The root, which raises where it is a NaN. What `isConverted` raises a box by itself. */
  used(use: UseAt, isConverted: boolean): void {
    this.#afterCheck(
      (leaf) => `${isConverted ? this.raiseIfNaN(leaf, use) : this.raiseIfException(leaf, use)},`,
    );
  }

  /** The root, as an argument that a built-in would use. The runtime tells by `callee` whether it is one. */
  argument(through: "$argument" | "$formatted", use: UseAt, callee: string): void {
    this.#afterCheck(
      (leaf) =>
        `${isNaNTest(leaf.text)}&&${this.call(through, use, [leaf.text, callee, ...(leaf.slot ?? [])].join())},`,
    );
  }

  /** The root, which decides a branch. */
  condition(isParsed: boolean): void {
    this.#afterCheck((leaf) => this.checkCondition(leaf, this.root.start, isParsed));
  }

  /** The root, which is about to become text. */
  text(use: UseAt): void {
    this.finish(this.#asText(this.leaf(this.root, false), use), 0);
  }

  /** The root, in a guard's own words. */
  quoted(): void {
    this.finish(this.unboxed(this.leaf(this.root, false)), 0);
  }

  /** The root, which markup shows. */
  shown(isTolerant: boolean): void {
    const use = { operation: "show", offset: this.root.start, isTolerant };
    const leaf = this.leaf(this.root, false);
    this.finish(
      this.mayBeObject(leaf)
        ? this.checked("$shown", use, leaf)
        : `${this.raiseIfNaN(leaf, use)},${leaf.text}`,
      0,
    );
  }

  /** The root, which assigns to a property that a node or a style would show. */
  showing(target: MemberExpression, value: AnyNode, isTolerant: boolean): void {
    const { text, holder } = this.place(target);
    const leaf = this.leaf(value, false);
    const check = this.call(
      "$assigned",
      { operation: "show", offset: target.property.start, isTolerant },
      `${leaf.text},${holder}`,
    );
    this.finish(`${isNaNTest(leaf.text)}&&${check},${text}=${leaf.text}`, 0);
  }
}
