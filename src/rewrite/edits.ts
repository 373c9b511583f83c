import { encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type { Node } from "acorn";
import { LINE_BREAKS, Lines } from "./lines.js";

/** Dresses the text that is inserted at one position. */
export type Decorate = (inserted: string, removed: string, isFirstOnLine: boolean) => string;

const MARK = "\0";
const MARKS = /\0\d+\0/g;
const PARTS_PER_CHUNK = 2048;
const TOKEN = /[\w$]+|\S/g;

/** Put in inserted text, this maps what follows it to an offset of the original. */
export function mappedTo(offset: number): string {
  return MARK + offset + MARK;
}

/** Collects edits that add and remove no line. Inner nodes must be wrapped before outer ones. */
export class Edits {
  // A large file has millions of edits, so they are linked lists in typed arrays, which cost the collector nothing.
  // For each position: the latest closer and the latest opener, as indices into the texts. Index 0 ends a list.
  readonly #latest: Int32Array;
  readonly #texts: string[] = [""];
  readonly #earlier: number[] = [0];
  readonly #removals = new Map<number, number>();

  constructor(
    private readonly code: string,
    private readonly decorate: Decorate = (inserted) => inserted,
  ) {
    this.#latest = new Int32Array(2 * (code.length + 1));
  }

  /** Grows with each edit. */
  get count(): number {
    return this.#texts.length - 1;
  }

  #add(list: number, text: string): void {
    this.#earlier.push(this.#latest[list]);
    this.#latest[list] = this.#texts.push(text) - 1;
  }

  touches(position: number): boolean {
    return this.#latest[2 * position] !== 0 || this.#latest[2 * position + 1] !== 0;
  }

  prepend(position: number, text: string): void {
    this.#add(2 * position + 1, text);
  }

  append(position: number, text: string): void {
    this.#add(2 * position, text);
  }

  wrap({ start, end }: Node, opener: string, closer: string): void {
    this.prepend(start, opener);
    this.append(end, closer);
  }

  /** No other edit may lie inside. Line breaks stay. */
  remove(start: number, end: number): void {
    if (end > start) this.replace(start, end, "");
  }

  replace(start: number, end: number, text: string): void {
    this.append(start, text);
    this.#removals.set(start, end);
  }

  /** Closers in the order of their making, then openers in the reverse. */
  #insertedAt(position: number): string {
    let text = "";
    for (let i = this.#latest[2 * position]; i !== 0; i = this.#earlier[i]) text = this.#texts[i] + text;
    for (let i = this.#latest[2 * position + 1]; i !== 0; i = this.#earlier[i]) text += this.#texts[i];
    return text;
  }

  #render(keep: (start: number, end: number) => void, insert: (text: string, at: number) => void): void {
    const { code } = this;
    let copied = 0;
    let isFirstOnLine = true;
    for (let position = 0; position <= code.length; position++) {
      if (this.touches(position)) {
        keep(copied, position);
        copied = this.#removals.get(position) ?? position;
        const removed = code.slice(position, copied);
        insert(this.decorate(this.#insertedAt(position), removed, isFirstOnLine), position);
        if (removed) insert(removed.match(LINE_BREAKS)?.join("") ?? "", position);
        isFirstOnLine = false;
      }
      const unit = code.charCodeAt(position);
      if (unit === 0x0a || unit === 0x0d || unit === 0x2028 || unit === 0x2029) isFirstOnLine = true;
    }
    keep(copied, code.length);
  }

  toString(): string {
    const chunks: string[] = [];
    let parts: string[] = [];
    this.#render(
      (start, end) => parts.push(this.code.slice(start, end)),
      (text) => {
        parts.push(text.includes(MARK) ? text.replace(MARKS, "") : text);
        // Joined as it goes, so that the small pieces die young.
        if (parts.length < PARTS_PER_CHUNK) return;
        chunks.push(parts.join(""));
        parts = [];
      },
    );
    return [...chunks, ...parts].join("");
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
