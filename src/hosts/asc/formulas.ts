// Tests a whole formula of `+`, `-`, `*` and `/` once, under `deferring.operators()`. A step that fails gives a NaN
// or an infinity, which reaches the result, and the formula is then taken again step by step.
import type { Checks } from "./checks.js";
import type { Code, Compiler, Type } from "./compiler.js";

interface Term {
  /** Runs it with no test, and keeps its leaves. */
  readonly bare: Code;
  /** Its value with every test, from the leaves that were kept. */
  again(): Code;
}

export const FORMULA_STEPS: readonly string[] = ["add", "sub", "mul", "div"];

export class Formulas {
  /** By their tested code, which is dropped if they turn out to be part of a larger formula. */
  readonly #terms = new Map<Code, Term>();

  constructor(
    private readonly compiler: Compiler,
    private readonly checks: Checks,
  ) {}

  #leaf(code: Code, type: Type): Term {
    const { code: bare, again } = this.checks.keep(code, type);
    return { bare, again };
  }

  /** `make` gives the bare step. */
  step(operation: string, left: Code, right: Code, type: Type, make: (a: Code, b: Code) => Code): Code {
    const { checks } = this;
    if (checks.constant(left) && checks.constant(right)) return make(left, right);
    const a = this.#terms.get(left) ?? this.#leaf(left, type);
    // Dividing by an infinity hides it, so a divisor keeps its own test.
    const b = (operation !== "div" && this.#terms.get(right)) || this.#leaf(right, type);
    const term = {
      bare: make(a.bare, b.bare),
      again: () => checks.call("redo", type, operation, a.again(), b.again()),
    };
    const result = checks.keep(term.bare, type);
    const tested = this.compiler.module.if(
      checks.call("isFinite", type, operation, result.code),
      result.again(),
      term.again(),
    );
    this.#terms.set(tested, term);
    return tested;
  }
}
