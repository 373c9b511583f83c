import type { AnyNode } from "acorn";
import type { Edits } from "../rewrite/edits.js";

/** Replaces an expression by generated text, from left to right, around the parts of it that are kept. */
export class Splice {
  #text = "(";
  #cursor: number;
  #hasStarted = false;

  constructor(
    private readonly edits: Edits,
    private readonly node: AnyNode,
  ) {
    this.#cursor = node.start;
  }

  write(text: string): void {
    this.#text += text;
  }

  /** What is written next lands on the line of this offset, unless that is passed already. */
  advanceTo(offset: number): void {
    if (offset > this.#cursor) this.#skipTo(offset);
  }

  #skipTo(offset: number): void {
    if (this.#hasStarted) this.edits.append(this.#cursor, this.#text);
    else this.edits.prepend(this.#cursor, this.#text);
    this.edits.remove(this.#cursor, offset);
    this.#hasStarted = true;
    [this.#text, this.#cursor] = ["", offset];
  }

  /** The part's own edits must have been made. */
  keep(part: AnyNode): void {
    this.#skipTo(part.start);
    this.#cursor = part.end;
  }

  finish(): void {
    this.#skipTo(this.node.end);
    this.edits.append(this.node.end, ")");
  }
}
