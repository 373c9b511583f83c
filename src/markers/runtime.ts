// Spells the calls from compiled code to `src/core/runtime`, and the statements that bring it into the file.
import type * as Exports from "../core/runtime/index.js";
import { RUNTIME_COPY } from "../generated/runtime-copy.js";
import { OWN_MARK } from "./own-code.js";

export type RuntimeName = keyof typeof Exports;

/** How a file gets the runtime. With neither, it holds a copy. */
export interface Request {
  readonly specifier: string;
  readonly isImport: boolean;
}

/** Numeric loops hold calls of these, which no healthy number reaches. */
const RARE: readonly RuntimeName[] = ["$raise", "$store", "$stored", "$element", "$copy", "$isDeferred"];

export class Runtime {
  #request: Request | undefined;
  readonly #used = new Set<RuntimeName>();
  #isTested = false;

  constructor(private readonly prefix: string) {}

  /** The first request counts, unless code that needs a copy has been written already. */
  offer(request: Request | undefined): void {
    if (this.#used.size === 0) this.#request ??= request;
  }

  get isImported(): boolean {
    return this.#request !== undefined;
  }

  member(name: RuntimeName): string {
    this.#used.add(name);
    if (this.#request?.isImport) return this.prefix + name;
    return `${this.prefix}r${this.#request ? "" : "()"}.${name}`;
  }

  /**
   * A call, up to its first argument. V8 leaves a path out of an optimised loop only at a step that has never run,
   * such as reading `call`. A bare call of an import is no such step, and makes the loop twice as slow.
   */
  open(name: RuntimeName): string {
    return this.member(name) + (this.#request?.isImport && RARE.includes(name) ? ".call(0," : "(");
  }

  /**
   * A test that is false where a function's text has been sent elsewhere. A healthy value reaches the runtime only
   * behind it. It names no import, since a test runner would rewrite that into a member, which `typeof` cannot probe.
   */
  get isHere(): string {
    this.#isTested = true;
    return `typeof ${this.prefix}here=="function"`;
  }

  /** Goes before the file's first statement. */
  get head(): string {
    if (this.#used.size === 0 || !this.#request) return "";
    const specifier = JSON.stringify(this.#request.specifier);
    const names = [...this.#used].map((name) => `${name} as ${this.prefix}${name}`);
    return this.#request.isImport
      ? `import{${names}}from${specifier};`
      : `var ${this.prefix}r=require(${specifier});`;
  }

  /** Goes after its last. These are hoisted, since an import cycle may call a function before the file has run. */
  get tail(): string {
    const [here, copy] = [`${this.prefix}here`, `${this.prefix}r`];
    // The assignment never runs. It keeps a minifier from working the test out.
    const flag = this.#isTested ? `function ${here}${OWN_MARK}(){${here}=0}` : "";
    const isCopied = this.#used.size > 0 && !this.#request;
    return flag + (isCopied ? `function ${copy}${OWN_MARK}(){return ${copy}.made??=${RUNTIME_COPY}}` : "");
  }
}
