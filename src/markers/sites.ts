// Writes the text that names a use to the runtime. `src/core/runtime/raise.ts` reads it.
import { hashName } from "../core/registry/tags.js";
import type { Locator, Module } from "../rewrite/locator.js";
import type { Uses } from "./region.js";

/** Whether only a deferred exception raises at a use. `strict: "all"` overrules `true`, but not "always". */
export type Tolerance = boolean | "always";

export class Sites {
  /** The furthest offset that has been named. */
  furthest = 0;
  readonly #warning = new Map<number, number>();
  #fileName: string | undefined;

  /** With `obeysComments`, `// snan-ignore` lets a plain NaN pass. */
  constructor(
    private readonly module: Module,
    private readonly locator: Locator,
    private readonly obeysComments: boolean,
  ) {}

  isIgnored(offset: number): boolean {
    return this.obeysComments && this.locator.isIgnored(offset);
  }

  /** Not by its folder, so that a build is the same on every machine. */
  #warningPlace(offset: number): string {
    const { code, file } = this.module;
    this.#fileName ??= hashName(file.replace(/.*[\\/]/, "") + code, 0).toString(36);
    if (!this.#warning.has(offset)) this.#warning.set(offset, this.#warning.size);
    return `${this.#fileName}.${this.#warning.get(offset)}`;
  }

  at(offset: number, operation: string, uses: Uses | undefined, isTolerant: Tolerance = false): string {
    this.furthest = Math.max(this.furthest, offset);
    const leniency =
      isTolerant === "always" || (isTolerant && uses?.isStrict !== "all") || this.isIgnored(offset)
        ? ":pass"
        : uses?.warns
          ? `:${this.#warningPlace(offset)}`
          : "";
    return `"snan:${operation}${leniency}"`;
  }
}
