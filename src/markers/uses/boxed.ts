// Compiles arithmetic under `checked.uses({ carrier: "boxed" })`. A formula stays as written, behind a test of its operands:
//
//   a * b + c   =>   (typeof(t=a)=="object"||typeof(t=b)=="object"||typeof(t=c)=="object")&&$isBox(t)?t:a*b+c
//
// As for the operators' markers, steps wait until an operand comes whose evaluation could be observed.
import type { AnyNode, CallExpression, UpdateExpression } from "acorn";
import { mappedTo } from "../../rewrite/edits.js";
import type { Scopes } from "../../rewrite/scopes.js";
import { isArithmetic, literalValue, skipTrivia, unwrapped } from "../../rewrite/syntax.js";
import type { Leaf } from "../formula.js";
import { OWN_MARK } from "../own-code.js";
import type { Place } from "../surroundings.js";
import { dropsException, globalName, mathName } from "../syntax.js";
import { isLikelyText, mayBeText } from "../values.js";
import { UseCompiler } from "./operands.js";

/** Steps that have not been run yet. */
interface Waiting {
  readonly bare: string;
  readonly leaves: readonly Leaf[];
  /** The test for a box must not hand it on if one of these is text. */
  readonly joined?: readonly Leaf[];
}

type Value = Leaf | Waiting;

/** These use their operand, or take a list. */
const NOT_HANDING_ON: readonly (string | undefined)[] = ["imul", "clz32", "sumPrecise"];

/** The operands of a step that hands a box on, or `undefined` for any other node. */
export function operandsOf(node: AnyNode, scopes: Scopes): readonly AnyNode[] | undefined {
  if (node.type === "UnaryExpression")
    return /^[-+]$/.test(node.operator) && literalValue(node) === undefined ? [node.argument] : undefined;
  if (node.type === "BinaryExpression")
    return isArithmetic(node.operator) && !isLikelyText(node, scopes) ? [node.left, node.right] : undefined;
  if (
    node.type !== "CallExpression" ||
    node.optional ||
    node.arguments.some(({ type }) => type === "SpreadElement")
  )
    return undefined;
  const name = mathName(node, scopes);
  return (name ? !NOT_HANDING_ON.includes(name) : globalName(node.callee, scopes) === "Number")
    ? node.arguments
    : undefined;
}

export class BoxCompiler extends UseCompiler {
  readonly #stack: Value[] = [];

  /** An element with a tag comes out as a box, which shows in a result that is a NaN. */
  #withElements(bare: string, leaves: readonly Leaf[], held: string): string {
    const slots = leaves.flatMap(({ slot }) => slot ?? []);
    if (slots.length === 0) return bare;
    return `(${held}=${bare})===${OWN_MARK}${held}?${held}:${this.around.runtime.open("$element")}${held},${slots})`;
  }

  #emit({ bare, leaves, joined = [] }: Waiting): string {
    const { runtime } = this.around;
    const tested = new Set(leaves.filter((leaf) => this.mayBeObject(leaf)).map(({ text }) => text));
    if (tested.size === 0) return bare;
    const box = this.temporaries.scratch;
    const tests = [...tested].map((text) => `typeof(${box}=${text})=="object"`).join("||");
    const isBox = `${runtime.open("$isBox")}${[box, ...joined.map(({ text }) => text)]})`;
    return `(${tests})&&${runtime.isHere}&&${isBox}?${box}:${this.#withElements(bare, leaves, box)}`;
  }

  protected override settle(): void {
    for (const [i, value] of this.#stack.entries())
      if ("bare" in value) this.#stack[i] = { text: this.hold(this.#emit(value)), quote: "", isResult: true };
  }

  /** `write` takes the text of each operand. */
  #push(count: number, write: (operands: string[]) => string, mayJoin = false): void {
    const operands = this.#stack.splice(this.#stack.length - count);
    this.#stack.push({
      bare: write(operands.map((value) => ("bare" in value ? `(${value.bare})` : value.text))),
      leaves: operands.flatMap((value) => ("bare" in value ? value.leaves : value)),
      joined: operands.flatMap((value) =>
        "bare" in value ? (value.joined ?? []) : mayJoin && !value.isResult && !value.known ? value : [],
      ),
    });
  }

  /** For a step that looks at its own operands, to keep a tag or to check text. */
  #pushOnLeaves(count: number, write: (operands: Leaf[]) => string, mayJoin = false): void {
    this.settle();
    const leaves = this.#stack.slice(this.#stack.length - count) as Leaf[];
    this.#push(count, () => `(${write(leaves)})`, mayJoin);
  }

  #pushBinary(operator: string, left: AnyNode, right: AnyNode): void {
    const { scopes, guards } = this.around;
    const offset = this.offsetAfter(left);
    const isChecked =
      this.region.uses?.isStrict ||
      [left, right].some((side) => isLikelyText(side, scopes) || guards.excuses(side));
    const mayJoin = operator === "+" && (mayBeText(left, scopes) || mayBeText(right, scopes));
    if (operator === "**" || (mayJoin && isChecked))
      this.#pushOnLeaves(2, ([a, b]) => this.combined(operator, a, b, offset), mayJoin);
    else this.#push(2, ([a, b]) => `${a}${mappedTo(offset)}${operator}${b}`, mayJoin);
  }

  #pushCall(call: CallExpression): void {
    const name = mathName(call, this.around.scopes);
    const write = (texts: string[]): string =>
      `${mappedTo(call.start)}${name ? `Math.${name}` : "Number"}(${texts})`;
    const { length } = call.arguments;
    if (!name || !dropsException(name)) this.#push(length, write);
    else
      this.#pushOnLeaves(length, (leaves) =>
        this.passingOn(leaves, write(leaves.map(({ text }) => text)), call.start),
      );
  }

  #lower(expression: AnyNode): void {
    const node = unwrapped(expression);
    const operands = this.around.isCondition(node) ? undefined : operandsOf(node, this.around.scopes);
    for (const operand of operands ?? []) this.#lower(operand);
    if (!operands) this.#stack.push(this.leaf(expression));
    else if (node.type === "BinaryExpression") this.#pushBinary(node.operator, node.left, node.right);
    else if (node.type === "UnaryExpression")
      this.#push(1, ([a]) => `${mappedTo(node.start)}${node.operator}${a}`);
    else this.#pushCall(node as CallExpression);
  }

  #assign(place: Place): void {
    this.settle();
    this.store(place, this.#stack.pop() as Leaf);
  }

  formula(): void {
    this.#lower(this.root);
    this.finish(this.#emit(this.#stack.pop() as Waiting), 0);
  }

  #pushTarget(place: Place, node: AnyNode): void {
    this.#stack.push(this.steady(node) ?? this.read(place, unwrapped(node)));
  }

  protected override assignCombined(place: Place, operator: string, left: AnyNode, right: AnyNode): void {
    if (!isArithmetic(operator)) {
      super.assignCombined(place, operator, left, right);
      return;
    }
    this.#pushTarget(place, left);
    this.#lower(right);
    this.#pushBinary(operator, left, right);
    this.#assign(place);
  }

  /** A box stays where it is, and is the value too. */
  update({ argument, operator, prefix, start }: UpdateExpression): void {
    const place = this.place(unwrapped(argument));
    this.#pushTarget(place, argument);
    const [old] = this.#stack as Leaf[];
    const [changed, before] = [this.hold(old.text), this.temporaries.take()];
    const offset = prefix ? start : skipTrivia(this.around.code, argument.end);
    const result = this.hold(
      this.#emit({ bare: `(${before}=${mappedTo(offset)}${changed}${operator},${changed})`, leaves: [old] }),
    );
    this.store(place, { text: result, quote: "", isResult: true });
    this.finish(prefix ? `,${result}` : `,typeof ${result}=="object"?${result}:${before}`, 0);
  }
}
