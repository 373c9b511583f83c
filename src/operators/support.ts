// Copies into a compiled file those functions of `uses/support.ts` that it calls. They are not part of the `snan`
// entry, since a bundler could not shake them off `checked` for a program that has no `checked.uses()`.
import { SUPPORT } from "../generated/support.js";
import type { Namespace, Region } from "./region.js";

type Name = keyof typeof SUPPORT;

const NAMES = new RegExp(`\\b(${Object.keys(SUPPORT).join("|")})\\b`, "g");

export class Support {
  readonly #used = new Set<Name>();

  constructor(private readonly prefix: string) {}

  #use(name: Name): string {
    this.#used.add(name);
    return this.prefix + name;
  }

  /** The start of a call, up to the comma after `checked`, which each function takes first. */
  call(name: Name, { uses }: Region): string {
    return `${this.#use(name)}(${(uses as Namespace)()},`;
  }

  get declarations(): string {
    let text = "";
    // The loop also reaches the functions that it adds.
    for (const name of this.#used)
      text += SUPPORT[name].replace(NAMES, (called) => this.#use(called as Name));
    return text;
  }
}
