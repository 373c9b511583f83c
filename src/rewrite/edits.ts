// Collects edits to source text, and gives the edited text and its source map.
import { encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type { Node } from "acorn";
import { LINE_BREAKS, Lines, lineStarts } from "./lines.js";

/** Dresses the text that is inserted at one position. */
export type Decorate = (inserted: string, removed: string, isFirstOnLine: boolean) => string;

const undecorated: Decorate = (inserted) => inserted;

const CLOSER = 0;
const OPENER = 1;
const MARK = "\0";
const MARKS = /\0\d+!?\0/g;
const CHUNK_LENGTH = 2 ** 15;
const TOKEN = /[\w$]+|\S/g;

/** Put in inserted text that is not decorated, this maps what follows it to an offset of the original. */
export function mappedTo(offset: number): string {
  return MARK + offset + MARK;
}

/** The same where a branch that the user wrote starts or ends, if the edit has spelled that branch anew. */
export function boundaryAt(offset: number): string {
  return `${MARK}${offset}!${MARK}`;
}

/** Where the edits lie in the edited text. Both lists are in order. */
export interface Layout {
  /** `replaced` is the length of the text that was there. */
  readonly insertions: [start: number, end: number, replaced: number][];
  readonly marks: [offset: number, original: number, isBoundary: boolean][];
}

/** Collects edits that add and remove no line. Inner nodes must be wrapped before outer ones. */
export class Edits {
  // A large file has millions of edits, so each is only a text and a number: twice its position, and 1 more for an opener.
  readonly #texts: string[] = [];
  readonly #slots: number[] = [];
  /** A bit for each position. */
  readonly #touched: Uint8Array;
  readonly #removals = new Map<number, number>();

  constructor(
    private readonly code: string,
    private readonly decorate: Decorate = undecorated,
  ) {
    this.#touched = new Uint8Array((code.length >> 3) + 1);
  }

  /** Grows with each edit. */
  get count(): number {
    return this.#texts.length;
  }

  #add(position: number, side: number, text: string): void {
    this.#touched[position >> 3] |= 1 << (position & 7);
    this.#slots.push(2 * position + side);
    this.#texts.push(text);
  }

  touches(position: number): boolean {
    return (this.#touched[position >> 3] & (1 << (position & 7))) !== 0;
  }

  touchesWithin({ start, end }: Node): boolean {
    for (let position = start; position < end; position++) if (this.touches(position)) return true;
    return false;
  }

  prepend(position: number, text: string): void {
    this.#add(position, OPENER, text);
  }

  append(position: number, text: string): void {
    this.#add(position, CLOSER, text);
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

  /**
   * Takes back the edits since `count`, and gives the text that they made, to be inserted somewhere.
   * They lie within `text`, which stands for the code from `start` on.
   */
  withdraw(count: number, start: number, text: string): string {
    const part = new Edits(text);
    const slots = this.#slots.splice(count);
    for (const [i, inserted] of this.#texts.splice(count).entries()) {
      const position = slots[i] >> 1;
      part.#add(position - start, slots[i] & 1, inserted);
      const end = this.#removals.get(position);
      if (end !== undefined) part.#removals.set(position - start, end - start);
      this.#removals.delete(position);
    }
    let made = "";
    part.#render(
      (from, to) => {
        made += text.slice(from, to).replace(TOKEN, (token, at) => mappedTo(start + from + at) + token);
      },
      (inserted, at) => {
        made += mappedTo(start + at) + inserted;
      },
    );
    return made;
  }

  /** Each edit's index and slot, by slot and then by age. As little-endian 64-bit pairs, they sort with no comparator. */
  #inOrder(): Uint32Array {
    const pairs = new Uint32Array(2 * this.count);
    for (let i = 0; i < this.count; i++) {
      pairs[2 * i] = i;
      pairs[2 * i + 1] = this.#slots[i];
    }
    new BigUint64Array(pairs.buffer).sort();
    return pairs;
  }

  #render(keep: (start: number, end: number) => void, insert: (text: string, at: number) => void): void {
    const { code } = this;
    const pairs = this.#inOrder();
    const starts = lineStarts(code);
    let copied = 0;
    let nextLine = 0;
    for (let i = 0; i < pairs.length; ) {
      const position = pairs[i + 1] >> 1;
      // Closers go in the order of their making, and then openers in the reverse.
      let closers = "";
      let openers = "";
      for (; i < pairs.length && pairs[i + 1] >> 1 === position; i += 2) {
        if ((pairs[i + 1] & 1) === CLOSER) closers += this.#texts[pairs[i]];
        else openers = this.#texts[pairs[i]] + openers;
      }
      const isFirstOnLine = nextLine < starts.length && starts[nextLine] <= position;
      while (nextLine < starts.length && starts[nextLine] <= position) nextLine++;
      keep(copied, position);
      copied = this.#removals.get(position) ?? position;
      const removed = code.slice(position, copied);
      insert(this.decorate(closers + openers, removed, isFirstOnLine), position);
      if (removed) insert(removed.match(LINE_BREAKS)?.join("") ?? "", position);
    }
    keep(copied, code.length);
  }

  toString(): string {
    let done = "";
    let chunk = "";
    this.#render(
      (start, end) => {
        chunk += this.code.slice(start, end);
      },
      (text) => {
        chunk += this.decorate === undecorated ? text.replace(MARKS, "") : text;
        if (chunk.length < CHUNK_LENGTH) return;
        // Reading it makes the engine join its pieces, so that they die young.
        chunk.charCodeAt(0);
        done += chunk;
        chunk = "";
      },
    );
    return done + chunk;
  }

  toLayout(): Layout {
    const { insertions, marks }: Layout = { insertions: [], marks: [] };
    let [length, last] = [0, -1];
    this.#render(
      (start, end) => {
        length += end - start;
      },
      (text, position) => {
        // The line breaks of removed text come apart, at the same position.
        if (position !== last)
          insertions.push([length, length, (this.#removals.get(position) ?? position) - position]);
        last = position;
        for (const [i, part] of text.split(MARK).entries()) {
          if (i % 2 === 0) length += part.length;
          else marks.push([length, Number.parseInt(part, 10), part.endsWith("!")]);
        }
        insertions[insertions.length - 1][1] = length;
      },
    );
    return { insertions, marks };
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
        for (let i = 0; i < parts.length; i += 2)
          write(parts[i + 1], (row) => row && map(0, Number.parseInt(parts[i], 10)));
      },
    );
    return JSON.stringify({ version: 3, sources: [file], names: [], mappings: encode(rows) });
  }
}
