import type { Node } from "acorn";
import MagicString from "magic-string";
import { fenced } from "./table.js";

/** Collects edits that add no line. Inner nodes must be wrapped before outer ones. */
export class Edits {
  readonly #text: MagicString;
  readonly #openers = new Map<number, string>();
  readonly #closers = new Map<number, string>();

  constructor(code: string) {
    this.#text = new MagicString(code);
  }

  get count(): number {
    return this.#closers.size;
  }

  wrap({ start, end }: Node, opener: string, closer: string): void {
    this.#openers.set(start, opener + (this.#openers.get(start) ?? ""));
    this.append(end, closer);
  }

  append(position: number, text: string): void {
    this.#closers.set(position, (this.#closers.get(position) ?? "") + text);
  }

  replace(start: number, operator: string, text: string): void {
    this.#text.update(start, start + operator.length, fenced(text, operator));
  }

  apply(): MagicString {
    for (const [position, text] of this.#closers) this.#text.appendLeft(position, fenced(text));
    for (const [position, text] of this.#openers) this.#text.appendRight(position, fenced(text));
    return this.#text;
  }
}
