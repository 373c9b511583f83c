// Rewrites one whole arithmetic expression. Each operand and result is copied to a temporary where it stands,
// so nothing is reordered or evaluated twice, and a single test of the final value guards the runtime's call:
//
//   a * b + c   =>   ($4 = ($2 = ($0 = a) * ($1 = b)) + ($3 = c), $4 - $4 < 1 ? $4 : check(..., $0, $1, $2, $3, $4))
import type { AnyNode, AssignmentExpression, CallExpression, UpdateExpression } from "acorn";
import type { Edits } from "../../rewrite/edits.js";
import { isAnonymousFunction, literalValue, skipTrivia, unwrapped } from "../../rewrite/syntax.js";
import type { Temporaries } from "../../rewrite/temporaries.js";
import { builtInName, isOperation } from "./syntax.js";
import type { Operand, Step } from "./table.js";

/** Each level adds parentheses, and an engine's parser has only so much stack. */
const MAX_DEPTH = 200;

export interface Surroundings {
  readonly code: string;
  readonly edits: Edits;
  /** An expression that gives the runtime. */
  readonly runtime: string;
  /** Rewrites whatever lies inside an operand. */
  visit(node: AnyNode): void;
  locate(offset: number): [file: number, line: number, column: number];
  /** Adds an expression to the table, and returns the arguments that name it to the runtime. */
  register(steps: Step[]): string;
}

export class ExpressionRewriter {
  readonly #names: string[] = [];
  readonly #steps: Step[] = [];
  /** Values known to be numbers or BigInts. */
  readonly #numeric = new Set<Operand>();
  /** Values that a `+` may turn into text. */
  readonly #joined: number[] = [];

  constructor(
    private readonly around: Surroundings,
    private readonly temporaries: Temporaries,
  ) {}

  #slot(): number {
    return this.#names.push(this.temporaries.take()) - 1;
  }

  #capture(node: AnyNode, slot: number): number {
    // Assigning an anonymous function directly would name it.
    const [open, close] = isAnonymousFunction(node) ? ["(0,", ")"] : ["", ""];
    this.around.edits.wrap(node, `(${this.#names[slot]}=${open}`, `${close})`);
    return slot;
  }

  #leaf(node: AnyNode): Operand {
    const literal = literalValue(node);
    if (literal !== undefined) return [literal];
    this.around.visit(node);
    return this.#capture(node, this.#slot());
  }

  #operand(node: AnyNode, depth: number): Operand {
    const inner = unwrapped(node);
    if (!isOperation(inner)) return this.#leaf(node);
    return this.#capture(node, depth < MAX_DEPTH ? this.#operation(inner, depth + 1) : this.#slot());
  }

  #isNumeric(operand: Operand): boolean {
    return Array.isArray(operand) ? typeof operand[0] === "number" : this.#numeric.has(operand);
  }

  #step(operation: string, offset: number, operands: Operand[], callee?: number): number {
    const result = this.#slot();
    const step: Step = [operation, ...this.around.locate(offset), result, operands];
    if (callee !== undefined) step.push(callee);
    this.#steps.push(step);
    if (
      operation === "+" &&
      operands.length === 2 &&
      !operands.every((operand) => this.#isNumeric(operand))
    ) {
      this.#joined.push(...operands.filter((operand) => typeof operand === "number"));
    } else if (callee === undefined) {
      this.#numeric.add(result);
    }
    return result;
  }

  /** Arguments are checked on their own, since the callee may be a namesake that shows them to others. */
  #call(node: CallExpression): number {
    const { callee } = node;
    const holder = this.#capture(callee.type === "MemberExpression" ? callee.object : callee, this.#slot());
    const operands = node.arguments.map((argument): Operand => {
      if (argument.type !== "SpreadElement") return this.#leaf(argument);
      this.around.visit(argument.argument);
      this.around.edits.wrap(argument.argument, `${this.around.runtime}.list(...`, ")");
      return { spread: this.#capture(argument.argument, this.#slot()) };
    });
    return this.#step(builtInName(node) as string, node.start, operands, holder);
  }

  #operation(node: AnyNode, depth: number): number {
    if (node.type === "UnaryExpression")
      return this.#step(node.operator, node.start, [this.#operand(node.argument, depth)]);
    if (node.type !== "BinaryExpression") return this.#call(node as CallExpression);
    const operands = [this.#operand(node.left, depth), this.#operand(node.right, depth)];
    return this.#step(node.operator, skipTrivia(this.around.code, node.left.end), operands);
  }

  #check(): string {
    return `${this.around.runtime}.check(${this.around.register(this.#steps)},${this.#names})`;
  }

  /** `x - x < 1` is false for NaN and the infinities, and true for a BigInt. It must not touch other types. */
  #guarded(result: number): string {
    const x = this.#names[result];
    const noNaNJoined = this.#joined.map((slot) => `${this.#names[slot]}===${this.#names[slot]}`).join("&&");
    const finite = `${x}-${x}<1`;
    const test = this.#numeric.has(result)
      ? finite
      : `(typeof ${x}=="number"?${finite}:${noNaNJoined || "true"})`;
    return `${test}?${x}:${this.#check()}`;
  }

  /** Returns text that names an assignment's target again, without evaluating its parts again. */
  #pin(target: AnyNode): string {
    const text = ({ start, end }: AnyNode): string => this.around.code.slice(start, end);
    const held = (node: AnyNode): string => {
      if (node.type === "ThisExpression" || node.type === "Super") return text(node);
      this.around.visit(node);
      return this.#names[this.#capture(node, this.#slot())];
    };
    if (target.type !== "MemberExpression") return text(target);
    const object = held(target.object);
    if (!target.computed) return `${object}.${text(target.property)}`;
    if (target.property.type === "Literal" && typeof target.property.value === "number")
      return `${object}[${text(target.property)}]`;
    // A comma expression needs parentheses of its own inside the assignment.
    const key = target.property;
    this.around.visit(key);
    const slot = this.#slot();
    this.around.edits.wrap(key, `(${this.#names[slot]}=(0,`, "))");
    return `${object}[${this.#names[slot]}]`;
  }

  rewriteOperation(node: AnyNode): void {
    const result = this.#operation(node, 0);
    this.around.edits.wrap(node, `(${this.#names[result]}=`, `,${this.#guarded(result)})`);
  }

  rewriteAssignment(node: AssignmentExpression): void {
    const { code, edits } = this.around;
    const target = this.#pin(unwrapped(node.left));
    const old = this.#slot();
    const operation = node.operator.slice(0, -1);
    const offset = skipTrivia(code, node.left.end);
    const result = this.#step(operation, offset, [old, this.#operand(node.right, 0)]);
    edits.replace(
      offset,
      offset + node.operator.length,
      `=(${this.#names[result]}=(${this.#names[old]}=${target})${operation} `,
    );
    edits.append(node.end, `,${this.#guarded(result)})`);
  }

  rewriteUpdate(node: UpdateExpression, isValueUsed: boolean): void {
    const { code, edits } = this.around;
    const target = this.#pin(unwrapped(node.argument));
    const offset = node.prefix ? node.start : skipTrivia(code, node.argument.end);
    const old = this.#slot();
    const x = this.#names[this.#step(node.operator, offset, [old])];
    const opener = `(${x}=${this.#names[old]}=`;
    edits.remove(offset, offset + node.operator.length);
    if (node.prefix || !isValueUsed) {
      edits.wrap(node, opener, `,${node.operator}${x},${target}=${x}===${x}?${x}:${this.#check()})`);
      return;
    }
    const before = this.temporaries.take();
    edits.wrap(
      node,
      opener,
      `,${before}=${x}${node.operator},${target}=${x}===${x}?${x}:${before}=${this.#check()},${before})`,
    );
  }
}
