import { encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type { Node } from "acorn";
import { LINE_BREAKS, Lines } from "./lines.js";

/** Everything that happens at one position, in this order. */
interface Edit {
  closer: string;
  opener: string;
  removesUntil: number;
}

/** Dresses the text that is inserted at one position. */
export type Decorate = (inserted: string, removed: string, isFirstOnLine: boolean) => string;

const MARK = "\0";
const MARKS = /\0\d+\0/g;
const LINE_BREAK = /[\n\r\u2028\u2029]/;
const TOKEN = /[\w$]+|\S/g;

/** Put in inserted text, this maps what follows it to an offset of the original. */
export function mappedTo(offset: number): string {
  return MARK + offset + MARK;
}

/** Collects edits that add and remove no line. Inner nodes must be wrapped before outer ones. */
export class Edits {
  readonly #edits = new Map<number, Edit>();
  /** Grows with each edit. */
  count = 0;

  constructor(
    private readonly code: string,
    private readonly decorate: Decorate = (inserted) => inserted,
  ) {}

  #at(position: number): Edit {
    this.count++;
    let edit = this.#edits.get(position);
    if (!edit) {
      edit = { closer: "", opener: "", removesUntil: position };
      this.#edits.set(position, edit);
    }
    return edit;
  }

  touches(position: number): boolean {
    return this.#edits.has(position);
  }

  prepend(position: number, text: string): void {
    const edit = this.#at(position);
    edit.opener = text + edit.opener;
  }

  append(position: number, text: string): void {
    this.#at(position).closer += text;
  }

  wrap({ start, end }: Node, opener: string, closer: string): void {
    this.prepend(start, opener);
    this.append(end, closer);
  }

  /** No other edit may lie inside. Line breaks stay. */
  remove(start: number, end: number): void {
    if (end > start) this.#at(start).removesUntil = end;
  }

  replace(start: number, end: number, text: string): void {
    this.append(start, text);
    this.remove(start, end);
  }

  #render(keep: (start: number, end: number) => void, insert: (text: string, at: number) => void): void {
    let copied = 0;
    let isFirst = true;
    for (const position of Int32Array.from(this.#edits.keys()).sort()) {
      const { closer, opener, removesUntil } = this.#edits.get(position) as Edit;
      const removed = this.code.slice(position, removesUntil);
      keep(copied, position);
      const isFirstOnLine = isFirst || LINE_BREAK.test(this.code.slice(copied, position));
      isFirst = false;
      insert(this.decorate(closer + opener, removed, isFirstOnLine), position);
      if (removed) insert(removed.match(LINE_BREAKS)?.join("") ?? "", position);
      copied = removesUntil;
    }
    keep(copied, this.code.length);
  }

  toString(): string {
    const parts: string[] = [];
    this.#render(
      (start, end) => parts.push(this.code.slice(start, end)),
      (text) => parts.push(text.includes(MARK) ? text.replace(MARKS, "") : text),
    );
    return parts.join("");
  }

  /** A source map from the edited text to the original, as JSON. */
  toMap(file: string): string {
    const lines = new Lines(this.code);
    const rows: SourceMapSegment[][] = [[]];
    let column = 0;
    const map = (shift: number, offset: number): void => {
      const original = lines.positionOf(offset);
      rows[rows.length - 1].push([column + shift, 0, original.line - 1, original.column - 1]);
    };
    const write = (text: string, mapRow: (row: string, index: number) => void): void => {
      let start = 0;
      for (const { index, 0: lineBreak } of text.matchAll(LINE_BREAKS)) {
        mapRow(text.slice(start, index), start);
        rows.push([]);
        [column, start] = [0, index + lineBreak.length];
      }
      mapRow(text.slice(start), start);
      column += text.length - start;
    };
    this.#render(
      (start, end) =>
        write(this.code.slice(start, end), (row, rowStart) => {
          for (const { index } of row.matchAll(TOKEN)) map(index, start + rowStart + index);
        }),
      (text, position) => {
        const parts = [String(position), ...text.split(MARK)];
        for (let i = 0; i < parts.length; i += 2) write(parts[i + 1], (row) => row && map(0, +parts[i]));
      },
    );
    return JSON.stringify({ version: 3, sources: [file], names: [], mappings: encode(rows) });
  }
}
