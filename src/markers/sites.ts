// Writes the text that names a use to the runtime. `src/core/runtime/raise.ts` reads it.
import { hashName } from "../core/registry/tags.js";
import type { Locator, Module } from "../rewrite/locator.js";
import type { Uses } from "./region.js";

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

  at(offset: number, operation: string, { warns }: Uses): string {
    this.furthest = Math.max(this.furthest, offset);
    const leniency = this.isIgnored(offset) ? ":pass" : warns ? `:${this.#warningPlace(offset)}` : "";
    return `"snan:${operation}${leniency}"`;
  }
}
