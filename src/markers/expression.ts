// Rewrites one whole expression, so that its operands can be tested and read again without being evaluated twice.
// This is the part that every marker needs: operands, the places that are assigned to, and stores in elements.
import type { AnyNode, AssignmentExpression, MemberExpression } from "acorn";
import { isCounter } from "../rewrite/counters.js";
import { boundaryAt, mappedTo } from "../rewrite/edits.js";
import { assignmentsIn } from "../rewrite/scopes.js";
import { isAnonymousFunction, quoteOf, skipTrivia, unwrapped } from "../rewrite/syntax.js";
import type { Temporaries } from "../rewrite/temporaries.js";
import { mayBeNaN } from "../uses/values.js";
import type { Leaf } from "./formula.js";
import { isNaNTest, OWN_MARK } from "./own-code.js";
import {
  type Arithmetic,
  carriesObjects,
  checksConditions,
  isBoxed,
  type Region,
  runtimeOf,
} from "./region.js";
import type { RuntimeName } from "./runtime.js";
import { Splice } from "./splice.js";
import {
  bracketsFor,
  openCall,
  type Place,
  type Surroundings,
  type UseAt,
  withSlot,
} from "./surroundings.js";
import { constantLeaf, isElement, isLogical, isOperation, isText, mayRunCode } from "./syntax.js";
import { mayBeObject } from "./values.js";

export abstract class ExpressionCompiler {
  protected readonly out: Splice;
  readonly #assigned: ReadonlySet<string>;

  constructor(
    protected readonly around: Surroundings,
    protected readonly region: Region,
    protected readonly temporaries: Temporaries,
    protected readonly root: AnyNode,
    /** The parts of the root that are evaluated. */
    parts: readonly AnyNode[],
    private readonly isValueUsed = true,
  ) {
    this.out = new Splice(around.edits, root);
    this.#assigned = new Set(parts.flatMap((part) => [...assignmentsIn(part).anywhere]));
  }

  /** Finishes what must be done before an operand whose evaluation could be observed. */
  protected settle(): void {}

  /** Writes an expression that assigns the node's value to the place. */
  protected abstract assignValue(place: Place, node: AnyNode): void;

  /** The same for `left += right` and its kin. */
  protected abstract assignCombined(place: Place, operator: string, left: AnyNode, right: AnyNode): void;

  protected hold(text: string): string {
    const name = this.temporaries.take();
    this.out.write(`${name}=${text},`);
    return name;
  }

  /** Evaluates the node where it stands. */
  protected keep(node: AnyNode, opener = "", closer = ""): string {
    this.settle();
    const name = this.temporaries.take();
    this.around.visit(node);
    const [open, close] = bracketsFor(node);
    this.out.write(`${name}=${opener}${open}`);
    this.out.keep(node);
    this.out.write(`${close}${closer},`);
    return name;
  }

  /** The node as a leaf that needs no temporary, if its value cannot change before the expression ends. */
  protected steady(node: AnyNode): Leaf | undefined {
    const { code, scopes } = this.around;
    const inner = unwrapped(node);
    const isSteady =
      inner.type === "Identifier" && !this.#assigned.has(inner.name) && scopes.isPrivate(inner.name);
    if (!isSteady) return constantLeaf(inner, code, scopes);
    return {
      text: inner.name,
      quote: inner.name,
      node: inner,
      known: isCounter(inner.name, scopes) ? "ordinary" : undefined,
    };
  }

  protected mayBeNaN({ known, node }: Leaf): boolean {
    return known !== "ordinary" && known !== "text" && (!node || mayBeNaN(node, this.around.scopes));
  }

  protected mayBeObject({ known, node }: Leaf): boolean {
    return !known && (!node || mayBeObject(node, this.around.scopes, this.region));
  }

  /** A call of the runtime. Only a value that is not healthy may lead to it. */
  protected call(name: RuntimeName, use: UseAt, args: string): string {
    return `${openCall(this.around, this.region, name, use)}${args})`;
  }

  /** The leaf, passed through the runtime wherever that is at hand and `test` holds. */
  protected checked(name: RuntimeName, use: UseAt, leaf: Leaf, test?: string): string {
    const tests = [test, this.around.runtime.isHere].filter(Boolean).join("&&");
    return `(${tests}?${this.call(name, use, withSlot(leaf))}:${leaf.text})`;
  }

  /** An expression that raises the leaf's exception, and is false where it has none. */
  protected raiseIfNaN(leaf: Leaf, use: UseAt): string {
    return `${isNaNTest(leaf.text)}&&${this.call("$raise", use, withSlot(leaf))}`;
  }

  /** The same where the use would not convert a box, and so raise it. */
  protected raiseIfException(leaf: Leaf, use: UseAt): string {
    if (!this.mayBeObject(leaf)) return this.raiseIfNaN(leaf, use);
    // Healthy values reach this call, so the second test is the step that has never run: see `Runtime.open`.
    const test = `typeof ${leaf.text}!="number"||${isNaNTest(leaf.text)}&&${isNaNTest(leaf.text)}`;
    return `(${test})&&${this.around.runtime.isHere}&&${this.call("$used", use, withSlot(leaf))}`;
  }

  /** Raises where the leaf must not decide a branch, and ends with a comma. Text that `isParsed` may well be no number. */
  protected checkCondition(leaf: Leaf, offset: number, isParsed = false): string {
    const { uses } = this.region;
    const use = { operation: "condition", offset, isTolerant: true };
    if (!uses?.isStrict)
      return this.mayBeObject(leaf)
        ? `typeof ${leaf.text}=="object"&&${this.around.runtime.isHere}&&${this.call("$notBox", use, leaf.text)},`
        : "";
    if (!this.mayBeObject(leaf) && !this.mayBeNaN(leaf)) return "";
    return `${this.raiseIfException(leaf, isParsed ? { ...use, isTolerant: "always" } : use)},`;
  }

  /** Under the boxed carrier, a guard's own words have a NaN for a box. */
  protected unboxed(leaf: Leaf): string {
    const { runtime } = this.around;
    if (!isBoxed(this.region) || !this.mayBeObject(leaf)) return leaf.text;
    return `(${runtime.isHere}?${runtime.open("$unboxed")}${leaf.text}):${leaf.text})`;
  }

  /** Opens a call that the runtimes of both sorts of marker have. */
  #openShared(name: "copy" | "is"): string {
    const { arithmetic } = this.region;
    return arithmetic ? `${runtimeOf(arithmetic)}.${name}(` : this.around.runtime.open(`$${name}`);
  }

  #key(node: AnyNode): string {
    if (!this.region.uses || isText(node)) return this.steady(node)?.text ?? this.keep(node);
    const key = this.leaf(node, false);
    if (!this.mayBeNaN(key)) return key.text;
    this.settle();
    this.out.write(`${this.raiseIfNaN(key, { operation: "index", offset: node.start })},`);
    return key.text;
  }

  protected place(node: AnyNode): Place {
    const { code } = this.around;
    if (node.type !== "MemberExpression") return { text: (node as { name: string }).name };
    const { object, property, computed } = node;
    const holder =
      object.type === "Super"
        ? "super"
        : (this.steady(object)?.text ?? this.keep(object)).replace(/^\d.*/, "($&)");
    if (!computed)
      return {
        text: `${holder}${mappedTo(property.start)}.${code.slice(property.start, property.end)}`,
        holder,
      };
    const key = this.#key(property);
    const text = `${holder}${mappedTo(skipTrivia(code, object.end))}[${key}]`;
    return { text, holder, slot: object.type === "Super" || !isElement(node) ? undefined : [holder, key] };
  }

  /** `isWantedLater` says that the bits may be asked for after other operands have been evaluated. */
  protected read({ text, slot }: Place, node: AnyNode, isWantedLater = true): Leaf {
    this.settle();
    this.out.advanceTo(node.start);
    const value = this.hold(mappedTo(node.start) + text);
    const quote = quoteOf(node, this.around.code);
    if (!slot || !isWantedLater || !mayRunCode(this.root, node.end))
      return { text: value, quote, slot, node };
    // The element may be overwritten before its bits are wanted.
    const copy = this.hold(`${isNaNTest(value, "===")}||${this.#openShared("copy")}${slot})`);
    return { text: value, quote, slot: [copy, "0"], node };
  }

  protected leaf(node: AnyNode, isWantedLater = true): Leaf {
    if (this.around.isCondition(unwrapped(node))) return { text: this.keep(node), quote: "", node };
    const steady = this.steady(node);
    if (steady) return steady;
    const inner = unwrapped(node);
    if (isElement(inner)) return this.read(this.place(inner as MemberExpression), inner, isWantedLater);
    const quote = quoteOf(inner, this.around.code);
    return { text: this.keep(node), quote, node: inner, known: isText(inner) ? "text" : undefined };
  }

  /** The tests that a value passes where a plain assignment to an element is all that it needs. */
  #storeTests(value: Leaf): string[] {
    const { uses, arithmetic } = this.region;
    const tests: string[] = [];
    if ((uses || value.slot) && this.mayBeNaN(value)) tests.push(isNaNTest(value.text, "==="));
    const type = arithmetic?.carrier === "object" ? "function" : "object";
    if ((carriesObjects(this.region) || isBoxed(this.region)) && this.mayBeObject(value)) {
      const test = `typeof ${value.text}!="${type}"`;
      const mayBeOwn =
        type === "object" && !value.isResult && !(value.node && isOperation(value.node, this.around.scopes));
      tests.push(mayBeOwn ? `(${test}||!(${this.around.runtime.isHere}))` : test);
    }
    return tests;
  }

  /** The usual site is left out, and then so is the last argument if it `isImplied`. */
  protected callStore(name: "$store" | "$stored", args: readonly string[], isImplied = false): string {
    const { start } = this.root;
    const site = this.around.sites.at(start, "store", this.region.uses);
    const given = site !== '"snan:store"' ? [...args, site] : isImplied ? args.slice(0, -1) : args;
    return `${mappedTo(start)}${this.around.runtime.open(name)}${given})`;
  }

  /** Takes a value that failed those tests. The expression says whether it is still to be assigned. */
  #slowStore([array, index]: NonNullable<Place["slot"]>, value: Leaf): string {
    const { uses, arithmetic } = this.region;
    const [source, from] = value.slot ?? ["0", "0"];
    if (uses) return this.callStore("$store", [value.text, array, index, source, from], from === index);
    // What is left out is the same index, and a NaN.
    const rest =
      carriesObjects(this.region) || !value.slot ? [from, value.text] : from === index ? [] : [from];
    return `${runtimeOf(arithmetic as Arithmetic)}.assign(${[array, index, source, ...rest]})`;
  }

  /** Writes an expression that assigns the value. An exception goes into a float array as bits. */
  protected store({ text, slot }: Place, value: Leaf): void {
    const tests = slot ? this.#storeTests(value) : [];
    const hasBits = value.slot || carriesObjects(this.region) || isBoxed(this.region);
    if (!slot || tests.length === 0 || (!hasBits && this.around.takesNaN(slot[0]))) {
      this.out.write(`${text}=${value.text}`);
    } else if (hasBits) {
      this.out.write(`(${tests.join("&&")}||${this.#slowStore(slot, value)})&&(${text}=${value.text})`);
      if (this.isValueUsed) this.out.write(`,${value.text}`);
    } else {
      const check = this.callStore("$stored", [value.text, slot[0]]);
      this.out.write(`${text}=${tests[0]}?${value.text}:${check}`);
    }
  }

  #branchAfter(node: AnyNode): string {
    return boundaryAt(skipTrivia(this.around.code, node.end));
  }

  /** Each branch assigns for itself, so that it can hand over the bits of its own element. */
  #assignBranches(place: Place, node: AnyNode): void {
    const inner = unwrapped(node);
    if (place.slot && inner.type === "ConditionalExpression") {
      const { test, consequent, alternate } = inner;
      this.out.write(`${this.keep(test)}${this.#branchAfter(test)}?(`);
      this.#assignBranches(place, consequent);
      this.out.write(`)${boundaryAt(consequent.end)} ${this.#branchAfter(consequent)}:(`);
      this.#assignBranches(place, alternate);
      this.out.write(`)${boundaryAt(alternate.end)}`);
    } else if (place.slot && inner.type === "LogicalExpression" && inner.operator === "??") {
      const left = this.leaf(inner.left, false);
      this.out.write(`${left.text}===null||${left.text}===void 0${this.#branchAfter(inner.left)}?(`);
      this.#assignBranches(place, inner.right);
      this.out.write(`)${boundaryAt(inner.end)} :(`);
      this.store(place, left);
      this.out.write(")");
    } else if (isAnonymousFunction(node)) {
      // It is no exception, and takes its name from a variable that it is assigned to.
      this.around.visit(node);
      this.out.write(`${place.text}=`);
      this.out.keep(node);
    } else {
      this.assignValue(place, node);
    }
  }

  assignment({ left, operator, right }: AssignmentExpression): void {
    const place = this.place(unwrapped(left));
    const combining = operator.slice(0, -1);
    if (isLogical(combining)) {
      const isChecked = checksConditions(this.region) && combining !== "??";
      const old = isChecked ? this.read(place, unwrapped(left), false) : undefined;
      if (old) this.out.write(this.checkCondition(old, left.start));
      this.out.write(`${old?.text ?? place.text}${combining}(`);
      this.#assignBranches(place, right);
      this.out.write(")");
    } else if (combining) this.assignCombined(place, combining, left, right);
    else this.#assignBranches(place, right);
    this.out.finish();
  }

  /** The operand with a `sign` before it. A box or a deferred object, which a conversion would raise, gives `otherwise`. */
  unlessDeferred(operand: AnyNode, sign: string, otherwise?: string): void {
    const { text } = this.leaf(operand, false);
    const test = isBoxed(this.region) ? this.around.runtime.isHere : `typeof ${text}=="function"`;
    this.out.write(
      `${test}&&${text}===${OWN_MARK}${text}&&${this.#openShared("is")}${text})?${otherwise ?? text}:${sign}${text}`,
    );
    this.out.finish();
  }
}
