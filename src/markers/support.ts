// Copies into a compiled file those functions of `uses/support.ts` that it calls. They are not part of the `snan`
// entry, since a bundler could not shake them off `checked` for a program that has no `checked.uses()`.
import { SUPPORT } from "../generated/support.js";
import { withMarkedFunctions } from "./own-code.js";
import type { Region, Uses } from "./region.js";

type Name = keyof typeof SUPPORT;

const NAMES = new RegExp(`\\b(${Object.keys(SUPPORT).join("|")})\\b`, "g");

/** A float array takes a NaN as it is. Knowing that with no call keeps a loop quick after it has stored one. */
export function isFloatArray(array: string): string {
  const isEither = `${array} instanceof globalThis.Float64Array||${array} instanceof globalThis.Float32Array`;
  // A proxy would see `instanceof`.
  return `globalThis.ArrayBuffer.isView(${array})&&(${isEither})`;
}

export class Support {
  readonly #used = new Set<Name>();
  readonly #stores = new Map<string, string>();

  /** The number of each place that warns, by its offset. */
  readonly #places = new Map<number, number>();

  constructor(private readonly prefix: string) {}

  #use(name: Name): string {
    this.#used.add(name);
    return this.prefix + name;
  }

  /** An expression for `checked`, or for what warns in its place, at the use with this offset. */
  checkedAt({ uses }: Region, offset: number | undefined): string {
    const { namespace, warns } = uses as Uses;
    if (!warns || offset === undefined) return namespace();
    if (!this.#places.has(offset)) this.#places.set(offset, this.#places.size);
    return `${this.#use("warningAt")}(${namespace()},${this.#places.get(offset)})`;
  }

  /** The start of a call, up to the comma after `checked`. A call with no offset never warns. */
  call(name: Name, region: Region, offset?: number): string {
    return `${this.#use(name)}(${this.checkedAt(region, offset)},`;
  }

  /**
   * A function of an array and a value that tests the value as a store must, and returns it. It is far less text than
   * the test itself, and so small that engines inline it. Returns `undefined` where it could not reach `checked`.
   */
  storeFunction({ uses }: Region): string | undefined {
    const namespace = uses?.namespace.atTopLevel;
    if (namespace === undefined || uses?.warns) return undefined;
    if (!this.#stores.has(namespace)) this.#stores.set(namespace, `${this.prefix}store${this.#stores.size}`);
    return this.#stores.get(namespace);
  }

  /** Names a global through `globalThis` only where the file has taken that name for itself. */
  declarationsFor(isDeclared: (name: string) => boolean): string {
    const [array, value] = [`${this.prefix}a`, `${this.prefix}v`];
    let text = "";
    for (const [namespace, name] of this.#stores) {
      const check = `${this.#use("checkStore")}(${namespace},${array},0,0,0,${value})`;
      text += `function ${name}(${array},${value}){return ${value}===${value}||${isFloatArray(array)}||${check},${value}}`;
    }
    // The loop also reaches the functions that it adds.
    for (const name of this.#used)
      text += SUPPORT[name].replace(NAMES, (called) => this.#use(called as Name));
    return withMarkedFunctions(text).replace(/globalThis\.(\w+)/g, (whole, name) =>
      isDeclared(name) ? whole : name,
    );
  }
}
